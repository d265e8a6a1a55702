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
                        "CLIENT NO-TOUCH <ON | OFF>",
                        "CLIENT SETINFO <LIB-NAME | LIB-VER | COLOUR> <app | 'two words' | ''>",
                        "HOTKEYS <STOP | RESET>",
                        "HOTKEYS START METRICS <1 CPU | 1 NET | 2 CPU NET | 2 CPU CPU | 0 | 3 CPU>"
                                + " [COUNT <0 | 5 | 65>] [DURATION <0 | 3600>] [SAMPLE <0 | 1 | 10>]",
                        "CLIENT NO-EVICT <ON | OFF>",
                        "CLIENT TRACKING <ON | OFF> [BCAST [$prefix]] [OPTIN | OPTOUT] [NOLOOP]",
                        "CLIENT TRACKING OFF",
                        "CLIENT <GETREDIR | TRACKINGINFO>",
                        "CLIENT CACHING <YES | NO> ; CLIENT TRACKINGINFO",
                        "CLIENT KILL <TYPE <master | slave> | ADDR $value> [SKIPME yes]",
                        "CLIENT UNBLOCK 99999 [TIMEOUT | ERROR]",
                        "<PUBLISH | SPUBLISH> unheard $value",
                        "PUBSUB <NUMSUB | SHARDNUMSUB> [{$channel}]",
                        "PUBSUB NUMPAT")
                .add(Rule.UNORDERED, "PUBSUB <CHANNELS | SHARDCHANNELS> [$pattern]")
                .addIntact(
                        Rule.EXACT,
                        "CLIENT KILL ID <99999 | 0 | x> [SKIPME yes]",
                        "SUBSCRIBE $channel ; <PING | PUBSUB NUMSUB a> ; UNSUBSCRIBE",
                        "PSUBSCRIBE $channel ; SSUBSCRIBE $channel ; PUBSUB NUMPAT ; PUNSUBSCRIBE ; SUNSUBSCRIBE",
                        "<UNSUBSCRIBE | PUNSUBSCRIBE | SUNSUBSCRIBE> [$channel]"));
    }
}
