package dev.tazza.command.hyperloglog;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Flag.ADMIN;
import static dev.tazza.engine.Flag.DENY_OOM;
import static dev.tazza.engine.Flag.WRITE;
import static dev.tazza.engine.KeyFlag.ACCESS;
import static dev.tazza.engine.KeyFlag.RW;
import static dev.tazza.value.ValueType.STRING;

import dev.tazza.bytes.LittleEndian;
import dev.tazza.bytes.Slice;
import dev.tazza.encoding.Sds;
import dev.tazza.encoding.hll.HyperLogLog;
import dev.tazza.engine.Call;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Group;
import dev.tazza.keyspace.Event;
import dev.tazza.resp.CommandError;
import dev.tazza.value.StringValue;
import java.util.Arrays;

/** PFDEBUG and PFSELFTEST. */
final class HyperLogLogDiagnostics implements CommandFamily {
    private static final int TESTED_ELEMENTS = 1 << 20;
    /** Four standard errors. */
    private static final double TOLERATED_ERROR = 4 * 1.04 / Math.sqrt(HyperLogLog.REGISTERS);

    private static final int TESTED_SPARSE_BYTES = 3000;

    @Override
    public Group group() {
        return Group.HYPERLOGLOG;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(command("pfdebug", HyperLogLogDiagnostics::debug)
                .arity(3)
                .flags(WRITE, DENY_OOM, ADMIN)
                .key(2, RW, ACCESS)
                .since("2.8.9")
                .syntax("<GETREG | DECODE | ENCODING | TODENSE> key")
                .summary("Shows the inside of a HyperLogLog, or makes it dense."));
        table.add(command("pfselftest", HyperLogLogDiagnostics::selfTest)
                .arity(1)
                .flags(ADMIN)
                .since("2.8.9")
                .summary("Checks that both encodings agree and that their estimates are close."));
    }

    private static void debug(Call call) {
        if (call.arg(1).is("SIMD")) {
            CommandError.refuseIf(!call.arg(2).is("ON") && !call.arg(2).is("OFF"), "Argument must be ON or OFF");
            // As from a Redis that was built without it.
            call.reply().simple("disabled");
            return;
        }
        StringValue string = call.db().write(call.key(), STRING);
        if (string == null) {
            throw CommandError.of("The specified key does not exist");
        }
        HyperLogLog sketch = Sketches.view(string);
        Slice action = call.arg(1);
        if (action.is("ENCODING")) {
            call.reply().simple(sketch.isSparse() ? "sparse" : "dense");
        } else if (action.is("TODENSE")) {
            call.reply().integer(makeDense(call, string));
        } else if (action.is("GETREG")) {
            makeDense(call, string);
            call.reply().array(HyperLogLog.REGISTERS);
            for (byte rank : sketch.ranks()) {
                call.reply().integer(rank);
            }
        } else if (!action.is("DECODE")) {
            throw CommandError.of("Unknown PFDEBUG subcommand '" + action + "'");
        } else if (sketch.isSparse()) {
            call.reply().bulk(Sketches.intact(string).describeRuns());
        } else {
            throw CommandError.of("HLL encoding is not sparse");
        }
    }

    private static boolean makeDense(Call call, StringValue string) {
        boolean converted = Sketches.edit(call.db(), string).makeDense();
        if (converted) {
            call.changed(string, Event.UNANNOUNCED);
        }
        return converted;
    }

    /** Gives the same elements to a sparse sketch and a dense one, and compares them each time the count doubles. */
    private static void selfTest(Call call) {
        HyperLogLog growing = new HyperLogLog(new Sds());
        HyperLogLog dense = new HyperLogLog(new Sds());
        growing.clear();
        dense.clear();
        dense.makeDense();
        Slice element = Slice.of(new byte[Integer.BYTES]);
        for (int count = 1; count <= TESTED_ELEMENTS; count++) {
            LittleEndian.putInt(element.array(), 0, count);
            growing.add(element, TESTED_SPARSE_BYTES);
            dense.add(element, 0);
            if (Integer.bitCount(count) == 1) {
                compare(growing, dense, count);
            }
        }
        call.reply().ok();
    }

    private static void compare(HyperLogLog growing, HyperLogLog dense, int count) {
        if (!Arrays.equals(growing.ranks(), dense.ranks()) || growing.estimate() != dense.estimate()) {
            throw CommandError.of("TESTFAILED the encodings disagree after " + count + " elements");
        }
        if (Math.abs(dense.estimate() - count) > Math.ceil(count * TOLERATED_ERROR)) {
            throw CommandError.of("TESTFAILED " + count + " elements are estimated as " + dense.estimate());
        }
    }
}
