package dev.tazza.persistence.rdb;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.bytes.Slice;
import dev.tazza.persistence.Datasets;
import dev.tazza.testing.Cli;
import dev.tazza.testing.ServerTest;
import dev.tazza.testing.TestServer;
import java.util.HexFormat;
import java.util.List;

class JsonCodecTest {
    /** An object with every kind of scalar, and then an array of each kind of element. */
    static final Slice CBOR =
            unhex("a2 6173 8a f6 f5 f4 17 3903e7 1bffffffffffffffff f93e00 fa47c35000 fb3ff199999999999a 630ac3a9"
                    + " 6174 8c d8404201ff d8484201ff d84542ffff d84d42feff d84644ffffffff d84e44feffffff"
                    + " d84748ffffffffffffffff d84f48feffffffffffffff d8544400c10100 d855440000c03f d85648000000000000d03f"
                    + " da00010000424940");

    /** The type and the value, without a footer. */
    static RdbOutput value(RdbType type, Slice data) {
        RdbOutput out = new RdbOutput(false);
        out.writeByte(type.code);
        out.writeLength(type.moduleTypeId);
        ModuleData.beforeString(out).writeString(data);
        if (type == RdbType.JSON_WITH_INDEX) {
            ModuleData.writeUnsigned(0, out);
        }
        ModuleData.writeEnd(out);
        return out;
    }

    @ServerTest
    void writesEncodingThree(Cli cli) {
        cli.run("JSON.SET k $ [1,true]");
        assertTrue(cli.call("DUMP k").text().startsWith(unhex("07 8145e25238df912c03 05 08") + "[1,true]\0"));
    }

    @ServerTest
    void readsEveryEncodingOfRedisJson2AndLater(Cli cli) {
        assertEquals("OK", restore(cli, RdbType.JSON_CBOR, CBOR));
        cli.expect(
                "JSON.GET k s", "[null,true,false,23,-1000,18446744073709551615,1.5,100000.0,1.1,\"\\n\u00c3\u00a9\"]");
        cli.expect(
                "JSON.GET k t",
                "[[1,255],[1,-1],[65535],[-2],[4294967295],[-2],[18446744073709551615],[-2],"
                        + "[-2.5,5.960464477539063e-8],[1.5],[0.25],[3.140625]]");
        for (RdbType type : List.of(RdbType.JSON, RdbType.JSON_WITH_INDEX)) {
            assertEquals("OK", restore(cli, type, Slice.of("[ 1E2 ]")));
            cli.expect("JSON.GET k", "[100.0]");
        }
    }

    @ServerTest
    void refusesDamage(Cli cli) {
        for (String cbor : List.of(
                "",
                "82f6",
                "f6f6",
                "4100",
                "a10101",
                "61ff",
                "d8454100",
                "c100",
                "9bffffffffffffffff",
                "81".repeat(200) + "00")) {
            assertEquals("ERR Bad data format", restore(cli, RdbType.JSON_CBOR, unhex(cbor)), cbor);
        }
        assertEquals("ERR Bad data format", restore(cli, RdbType.JSON, Slice.of("{\"a\"")));
    }

    @ServerTest({"appendonly yes", "aof-use-rdb-preamble no"})
    void outlivesEveryKindOfFileAndReachesAReplica(TestServer server, Cli cli) {
        cli.call("JSON.SET large $", "{\"rows\":[" + "{\"n\":1,\"s\":\"text\"},".repeat(12_000) + "0]}");
        cli.call("JSON.SET long $", '"' + "long".repeat(600_000) + '"');
        cli.run("JSON.SET number $ 12", "JSON.SET nothing $ null", "PEXPIRE large 1000000000", "BF.ADD filter a");
        try (TestServer replica = new TestServer();
                Cli follower = replica.connect()) {
            follower.run("REPLICAOF 127.0.0.1 " + server.port());
            follower.awaitInfo("master_link_status", "up");
            cli.run("JSON.NUMPOWBY number $ 0.3", "JSON.ARRPOP large rows 5", "JSON.MSET a $ {} large $.b [1.5]");
            cli.run("JSON.DEL large $.rows[::2].s", "BF.ADD filter b", "JSON.SET last $ 1");
            follower.await("EXISTS last", 1);
            String digests = "DEBUG DIGEST-VALUE large long number nothing a filter";
            assertEquals(cli.call(digests), follower.call(digests));
        }
        String digest = cli.call("DEBUG DIGEST").text();
        cli.run("DEBUG LOADAOF");
        cli.expect("DEBUG DIGEST", digest);
        Datasets.rewriteLog(cli);
        for (String reload : List.of("DEBUG LOADAOF", "DEBUG RELOAD")) {
            cli.run(reload);
            cli.expect("DEBUG DIGEST", digest);
        }
    }

    private static String restore(Cli cli, RdbType type, Slice data) {
        RdbOutput out = value(type, data);
        Envelope.seal(out, RdbVersion.NEWEST_OF_REDIS);
        return cli.call("RESTORE k 0", out.bytes().toString(), "REPLACE").text();
    }

    private static Slice unhex(String digits) {
        return Slice.of(HexFormat.of().parseHex(digits.replace(" ", "")));
    }
}
