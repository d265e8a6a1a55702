package dev.tazza.command.bitmap;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Flag.DENY_OOM;
import static dev.tazza.engine.Flag.FAST;
import static dev.tazza.engine.Flag.READ_ONLY;
import static dev.tazza.engine.Flag.WRITE;
import static dev.tazza.engine.KeyFlag.ACCESS;
import static dev.tazza.engine.KeyFlag.OW;
import static dev.tazza.engine.KeyFlag.RO;
import static dev.tazza.engine.KeyFlag.RW;
import static dev.tazza.engine.KeyFlag.UPDATE;
import static dev.tazza.value.ValueType.STRING;

import dev.tazza.bytes.Slice;
import dev.tazza.command.string.StringCommands;
import dev.tazza.command.support.Destination;
import dev.tazza.command.support.StringLimit;
import dev.tazza.command.support.StringRange;
import dev.tazza.encoding.Bitmap;
import dev.tazza.engine.Arguments;
import dev.tazza.engine.Call;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Group;
import dev.tazza.keyspace.Event;
import dev.tazza.resp.CommandError;
import dev.tazza.value.StringValue;
import dev.tazza.value.ValueContext;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Single bits, ranges of bits and whole strings of them. */
public final class BitmapCommands implements CommandFamily {
    static final Event SETBIT = new Event("setbit", STRING);

    private static final int FIRST_SOURCE = 3;

    private final ValueContext context;
    private final BitOffsets offsets;

    public BitmapCommands(ValueContext context, StringLimit limit) {
        this.context = context;
        this.offsets = new BitOffsets(limit);
    }

    @Override
    public Group group() {
        return Group.BITMAP;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(command("getbit", this::getBit)
                .arity(3)
                .flags(READ_ONLY, FAST)
                .key(1, RO, ACCESS)
                .since("2.2.0")
                .syntax("key offset:integer")
                .summary("Returns one bit of a string."));
        table.add(command("setbit", this::setBit)
                .arity(4)
                .flags(WRITE, DENY_OOM)
                .key(1, RW, ACCESS, UPDATE)
                .since("2.2.0")
                .syntax("key offset:integer value:integer")
                .summary("Sets or clears one bit and returns what it was."));
        table.add(command("bitcount", BitmapCommands::count)
                .arity(-2)
                .flags(READ_ONLY)
                .key(1, RO, ACCESS)
                .since("2.6.0")
                .syntax("key [start:integer [end:integer [BYTE | BIT]]]")
                .summary("Counts the set bits of a string or of a range of it."));
        table.add(command("bitpos", BitmapCommands::find)
                .arity(-3)
                .flags(READ_ONLY)
                .key(1, RO, ACCESS)
                .since("2.8.7")
                .syntax("key bit:integer [start:integer [end:integer [BYTE | BIT]]]")
                .summary("Finds the first set or clear bit."));
        table.add(command("bitop", this::combine)
                .arity(-4)
                .flags(WRITE, DENY_OOM)
                .key(2, OW, UPDATE)
                .keysFrom(FIRST_SOURCE, RO, ACCESS)
                .since("2.6.0")
                .syntax("<AND | OR | XOR | NOT | DIFF | DIFF1 | ANDOR | ONE> destkey key [key ...]")
                .summary("Combines strings bit by bit and stores the result."));
        table.include(new BitFieldCommands(offsets));
    }

    private void getBit(Call call) {
        long offset = offsets.parse(call, call.arg(2));
        StringValue string = call.db().read(call.key(), STRING);
        call.reply().integer(string == null ? 0 : Bitmap.get(string.bytes(), offset, 1));
    }

    private void setBit(Call call) {
        long offset = offsets.parse(call, call.arg(2));
        long bit = call.longArg(3, 0, 1, "bit is not an integer or out of range");
        StringValue string = call.db().writeOrCreate(call.key(), STRING);
        int lengthBefore = string.length();
        Slice bytes = string.editBytes(Bitmap.bytesFor(offset + 1));
        long before = Bitmap.get(bytes, offset, 1);
        if (bit != before || bytes.length() != lengthBefore) {
            Bitmap.set(bytes, offset, 1, bit);
            call.changed(string, SETBIT);
        }
        call.reply().integer(before);
    }

    private static void count(Call call) {
        if (call.count() > 5) {
            throw CommandError.syntax();
        }
        long start = call.count() > 2 ? call.longArg(2) : 0;
        long end = call.count() > 3 ? call.longArg(3) : -1;
        int unitBits = unitBits(call, 4);
        StringValue string = call.db().read(call.key(), STRING);
        if (string == null || StringRange.isReversed(start, end)) {
            call.reply().integer(0);
            return;
        }
        StringRange bits = bitRange(string, start, end, unitBits);
        call.reply().integer(Bitmap.count(string.bytes(), bits.from(), bits.to()));
    }

    private static void find(Call call) {
        long bit = call.longArg(2);
        if (bit != 0 && bit != 1) {
            throw CommandError.of("The bit argument must be 1 or 0.");
        }
        if (call.count() > 6) {
            throw CommandError.syntax();
        }
        long start = call.count() > 3 ? call.longArg(3) : 0;
        int unitBits = unitBits(call, 5);
        boolean hasEnd = call.count() > 4;
        long end = hasEnd ? call.longArg(4) : -1;
        StringValue string = call.db().read(call.key(), STRING);
        if (string == null) {
            call.reply().integer(bit == 0 ? 0 : -1);
            return;
        }
        StringRange bits = bitRange(string, start, end, unitBits);
        long found = Bitmap.find(string.bytes(), bit == 1, bits.from(), bits.to());
        // A range without an end runs on into the zeros after the string.
        boolean foundPastEnd = bit == 0 && !hasEnd && bits.length() > 0;
        call.reply().integer(found < bits.to() || foundPastEnd ? found : -1);
    }

    private static int unitBits(Call call, int index) {
        if (index >= call.count() || call.arg(index).is("BYTE")) {
            return Byte.SIZE;
        }
        if (!call.arg(index).is("BIT")) {
            throw CommandError.syntax();
        }
        return 1;
    }

    private static StringRange bitRange(StringValue string, long start, long end, int unitBits) {
        StringRange units = StringRange.of(start, end, (long) string.length() * Byte.SIZE / unitBits);
        return new StringRange(units.from() * unitBits, units.to() * unitBits);
    }

    private void combine(Call call) {
        BitOperator operator = Arguments.toChoice(call.arg(1), BitOperator.ALL);
        operator.checkSources(call.count() - FIRST_SOURCE);
        List<Slice> sources = readSources(call);
        StringValue result = STRING.create(context);
        operator.apply(
                result.editBytes(sources.stream().mapToInt(Slice::length).max().orElseThrow()), sources);
        Destination.store(call, call.key(), result, result.length(), StringCommands.SET);
    }

    /**
     * After the first source, no operator can tell four mentions of a key from two, or five from three. So at most three
     * are kept, and naming a large key many times costs little.
     */
    private static List<Slice> readSources(Call call) {
        List<Slice> sources = new ArrayList<>(List.of(bytesAt(call, FIRST_SOURCE)));
        Map<Slice, Integer> mentions = new HashMap<>();
        for (int i = FIRST_SOURCE + 1; i < call.count(); i++) {
            mentions.merge(call.arg(i), 1, (before, one) -> before == 3 ? 2 : before + 1);
        }
        for (int i = FIRST_SOURCE + 1; i < call.count(); i++) {
            Slice bytes = bytesAt(call, i);
            if (mentions.merge(call.arg(i), -1, Integer::sum) >= 0) {
                sources.add(bytes);
            }
        }
        return sources;
    }

    private static Slice bytesAt(Call call, int index) {
        StringValue string = call.db().read(call.arg(index), STRING);
        return string == null ? new Slice() : string.bytes();
    }
}
