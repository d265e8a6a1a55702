package dev.tazza.command.hash;

import static dev.tazza.testing.Cli.list;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.tazza.testing.Cli;
import dev.tazza.testing.EachEncoding;
import dev.tazza.testing.ServerTest;
import dev.tazza.testing.TestServer;

class FieldExpiryCommandsTest {

    @EachEncoding
    void setsAnExpiryWhereTheConditionHolds(Cli cli) {
        cli.run("HSET h a 1 b 2");
        cli.expect("HPEXPIRE h 1500 FIELDS 2 a missing", list(1, -2));
        cli.expect("HEXPIRE h 9 GT FIELDS 2 a b", list(1, 0));
        cli.expect("HEXPIRE h 20 XX FIELDS 1 b", list(0));
        cli.expect("HPEXPIRE h 20001 LT FIELDS 2 a b", list(0, 1));
        cli.expect("HEXPIRE h 1 NX FIELDS 1 a", list(0));
        cli.expect("HTTL h FIELDS 2 a b", list(9, 21));
        cli.expect("HPERSIST h FIELDS 3 a a missing", list(1, -1, -2));
        cli.expect("HPTTL h FIELDS 2 a b", list(-1, 20001));
        cli.expect("HEXPIRE h 0 FIELDS 2 a b", list(2, 2));
        cli.expect("EXISTS h", 0);
        cli.expect("HEXPIRE h 1 FIELDS 1 a", list(-2));
    }

    @ServerTest
    void refusesBadArguments(Cli cli) {
        cli.run("HSET h a 1");
        cli.expectError("HEXPIRE h -1 FIELDS 1 a", "ERR invalid expire time, must be >= 0");
        cli.expectError("HPEXPIREAT h 70368744177664 FIELDS 1 a", "ERR invalid expire time in 'hpexpireat' command");
        cli.expectError("HEXPIRE h 1 NX XX FIELDS 1 a", "ERR Multiple condition flags specified");
        cli.expectError("HEXPIRE h 1 FIELDS 0 a", "ERR Parameter `numFields` should be greater than 0");
        cli.expectError("HTTL h FIELDS 2 a", "ERR The `numfields` parameter must match");
        cli.expect("OBJECT ENCODING h", "listpack");
        cli.expect("HPEXPIREAT h 70368744177663 FIELDS 1 a", list(1));
        cli.expect("OBJECT ENCODING h", "listpackex");
    }

    @EachEncoding
    void incrementsKeepAnExpiryAndSettingClearsIt(Cli cli) {
        cli.run("HSET h a 1 b 2 c 3", "HEXPIRE h 5 FIELDS 3 a b c");
        cli.run("HINCRBY h a 1", "HINCRBYFLOAT h b 0.5", "HSET h c 4");
        cli.expect("HTTL h FIELDS 3 a b c", list(5, 5, -1));
    }

    @ServerTest
    void removesAFieldWhenItIsNamed(TestServer server, Cli cli) {
        cli.run("DEBUG SET-ACTIVE-EXPIRE 0", "HSET h a 1 b 2 c 3 d 4", "HPEXPIRE h 10 FIELDS 3 a b c");
        server.advanceMillis(10);
        cli.expect("HGET h a", "1");
        server.advanceMillis(1);
        cli.expect("HGETALL h", list("d", "4"));
        cli.expect("HSCAN h 0", list("0", list("d", "4")));
        cli.expect("HLEN h", 4);
        cli.expect("HMGET h a b d", list(null, null, "4"));
        cli.expect("HLEN h", 2);
        cli.run("HDEL h d");
        cli.expect("HINCRBY h c 7", 7);
        cli.expect("HTTL h FIELDS 1 c", list(-1));
        assertEquals("3", cli.info("expired_subkeys"));
    }

    @EachEncoding
    void removesFieldsInTheBackgroundWhereverTheHashWent(TestServer server, Cli cli) {
        for (int i = 0; i < 600; i++) {
            cli.run("HSET big f" + i + " v", "HPEXPIRE big " + (i < 590 ? 10 : 9000) + " FIELDS 1 f" + i);
        }
        for (int i = 0; i < 100; i++) {
            cli.run("HSET h" + i + " f v", "HPEXPIRE h" + i + " 10 FIELDS 1 f");
        }
        cli.run("RENAME big renamed", "COPY h1 copied", "MOVE h2 1");
        server.advanceMillis(11);
        cli.awaitInfo("expired_subkeys", 590 + 100 + 1);
        cli.expect("KEYS *", list("renamed"));
        cli.expect("HLEN renamed", 10);
    }
}
