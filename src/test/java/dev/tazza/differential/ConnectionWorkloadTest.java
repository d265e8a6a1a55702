package dev.tazza.differential;

/** Every command here gets exactly one reply, so nothing is published where it would be heard. */
class ConnectionWorkloadTest extends DifferentialTest {
    ConnectionWorkloadTest() {
        super(new Workload()
                .define("channel", "a | b | ab")
                .define("prefix", "PREFIX <a | ab | b | ''>")
                .add(
                        "PING [$value]",
                        "ECHO $value",
                        "SELECT <0..2 | -1 | 16>",
                        "CLIENT SETNAME <app | 'two words' | '' | $long>",
                        "CLIENT GETNAME",
                        "CLIENT NO-EVICT <ON | OFF>",
                        "CLIENT TRACKING <ON | OFF> [BCAST [$prefix]] [OPTIN | OPTOUT] [NOLOOP]",
                        "CLIENT TRACKING OFF",
                        "CLIENT <GETREDIR | TRACKINGINFO>",
                        "CLIENT CACHING <YES | NO> ; CLIENT TRACKINGINFO",
                        "CLIENT KILL <ID 99999 | TYPE <master | slave> | ADDR $value> [SKIPME yes]",
                        "CLIENT UNBLOCK 99999 [TIMEOUT | ERROR]",
                        "<PUBLISH | SPUBLISH> unheard $value",
                        "PUBSUB <NUMSUB | SHARDNUMSUB> [{$channel}]",
                        "PUBSUB NUMPAT")
                .add(Rule.UNORDERED, "PUBSUB <CHANNELS | SHARDCHANNELS> [$pattern]")
                .addIntact(
                        Rule.EXACT,
                        "SUBSCRIBE $channel ; <PING | PUBSUB NUMSUB a> ; UNSUBSCRIBE",
                        "PSUBSCRIBE $channel ; SSUBSCRIBE $channel ; PUBSUB NUMPAT ; PUNSUBSCRIBE ; SUNSUBSCRIBE",
                        "<UNSUBSCRIBE | PUNSUBSCRIBE | SUNSUBSCRIBE> [$channel]"));
    }
}
