package dev.tazza.command.debug;

import static dev.tazza.testing.Cli.list;

import dev.tazza.testing.Cli;
import dev.tazza.testing.ServerTest;
import dev.tazza.testing.TestServer;

/** The expected digests are those that Redis 7.4.1 gives. */
class DigestDebuggingTest {
    private static final String NOTHING = "0".repeat(40);

    @ServerTest
    void digestsEveryTypeAsRedisDoes(Cli cli) {
        expectValue(cli, "655ac46b180ad2f61a3cee25f0b1780fa2ec879a", "SET k 12");
        expectValue(cli, "ca660b853c197c3a71571192028fed85fa7a6ce8", "SET k text EX 1000");
        expectValue(cli, "e4b52beedf5868e04453f92dc838605c9865ffcc", "RPUSH k a 2 a b c d");
        expectValue(cli, "5cc9d80e05623ca2e69ee13d52da9c21c7f1be80", "SADD k 1 2 3 4 5 6");
        expectValue(cli, "849dc8f9daf5f06710de133fdda13184c4344883", "SADD k a b 3 d e f");
        expectValue(
                cli,
                "e2312be7f60178afb877fe7e07142500fb3a39c6",
                "ZADD k 1 a 0.1 b 100000000 c -inf d 0 e 1e-9 f 1234567890123456789 g");
        expectValue(cli, "b5d13e9859c84276540f7aec489c1e7f325f0ee4", "HSET k a 1 b two c 3 d 4 e 5");
        expectValue(cli, "da2d839d59b25774633d1119d311a4b11f62dcf6", "HSET k a 1 b two", "HEXPIRE k 1000 FIELDS 1 b");
        expectValue(
                cli,
                "301b588ab9d2576c790f5a4b17393834e7c7072b",
                "XADD k 1-2 a 1",
                "XADD k 3-4 b 2 c 3",
                "XADD k 5-6 a 4",
                "XDEL k 1-2");
    }

    @ServerTest({
        "list-max-listpack-size 1",
        "set-max-intset-entries 0",
        "set-max-listpack-entries 0",
        "zset-max-listpack-entries 0",
        "hash-max-listpack-entries 0",
        "stream-node-max-entries 1"
    })
    void digestsLargeEncodingsAlike(Cli cli) {
        digestsEveryTypeAsRedisDoes(cli);
    }

    @ServerTest
    void digestsKeysAndDatabasesAsRedisDoes(Cli cli) {
        cli.expect("DEBUG DIGEST", NOTHING);
        cli.run("SET other 2", "SET k 1", "COPY k k DB 7");
        cli.expect("DEBUG DIGEST", "34e75502825d0ecc6ab68a0e7d564c860ebdf40a");
    }

    @ServerTest
    void expiresNothing(TestServer server, Cli cli) {
        cli.run("DEBUG SET-ACTIVE-EXPIRE 0", "SET k v PX 5");
        String before = cli.call("DEBUG DIGEST").text();
        server.advanceMillis(10);
        cli.expect("DEBUG DIGEST", before);
        cli.expect("DBSIZE", 1);
    }

    private static void expectValue(Cli cli, String digest, String... commands) {
        cli.run("DEL k");
        cli.run(commands);
        cli.expect("DEBUG DIGEST-VALUE k none", list(digest, NOTHING));
    }
}
