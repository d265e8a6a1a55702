package dev.tazza.command.bitmap;

import dev.tazza.testing.Cli;
import dev.tazza.testing.ServerTest;
import java.util.List;

class BitmapCommandsTest {
    @ServerTest
    void numbersBitsFromTheTopOfTheFirstByte(Cli cli) {
        cli.expect("SETBIT k 9 1", 0);
        cli.expect("GET k", "\0@");
        cli.expect("BITCOUNT k 9 9 BIT", 1);
        cli.expect("BITPOS k 1", 9);
        cli.expect("GETBIT k 4294967295", 0);
    }

    @ServerTest
    void findsAClearBitPastTheEndOnlyInAnOpenRange(Cli cli) {
        cli.run("SET k \"\\xff\\xff\"");
        cli.expect("BITPOS k 0 1", 16);
        cli.expect("BITPOS k 0 1 -1", -1);
    }

    @ServerTest
    void padsShorterSourcesAndDeletesAnEmptyResult(Cli cli) {
        cli.run("SET a 123", "SET b 3 EX 100");
        cli.expect("BITOP AND b a b", 3);
        cli.expect("GET b", "1\0\0");
        cli.expect("TTL b", -1);
        cli.expect("BITOP NOT b missing", 0);
        cli.expect("EXISTS b", 0);
    }

    @ServerTest
    void wrapsSaturatesOrFails(Cli cli) {
        cli.expect("BITFIELD k SET i4 #1 7 INCRBY i4 #1 1", List.of(0, -8));
        cli.expect("BITFIELD k OVERFLOW SAT INCRBY i4 4 -1 INCRBY u4 4 100", List.of(-8, 15));
        cli.expect("BITFIELD k OVERFLOW FAIL INCRBY u4 4 1 GET u8 0", Cli.list(null, 15));
        cli.expect("BITFIELD k OVERFLOW SAT SET i8 0 -9223372036854775808 GET i8 0", List.of(15, -128));
    }

    @ServerTest
    void oneBadOperationCancelsThemAll(Cli cli) {
        cli.expectError("BITFIELD k SET u8 0 1 GET u64 0", "ERR Invalid bitfield type");
        cli.expectError("BITFIELD k SET u8 0 1 GET i64 #288230376151711744", "ERR bit offset");
        cli.expectError("BITFIELD_RO k SET u8 0 1", "ERR BITFIELD_RO only supports the GET subcommand");
        cli.expect("EXISTS k", 0);
    }
}
