package dev.tazza.command.bitmap;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Flag.DENY_OOM;
import static dev.tazza.engine.Flag.FAST;
import static dev.tazza.engine.Flag.READ_ONLY;
import static dev.tazza.engine.Flag.WRITE;
import static dev.tazza.engine.KeyFlag.ACCESS;
import static dev.tazza.engine.KeyFlag.RO;
import static dev.tazza.engine.KeyFlag.RW;
import static dev.tazza.engine.KeyFlag.UPDATE;
import static dev.tazza.engine.KeyFlag.VARIABLE_FLAGS;
import static dev.tazza.value.ValueType.STRING;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.Bitmap;
import dev.tazza.engine.Arguments;
import dev.tazza.engine.Call;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Group;
import dev.tazza.engine.KeyFinder;
import dev.tazza.engine.KeyFlag;
import dev.tazza.resp.CommandError;
import dev.tazza.resp.ReplyWriter;
import dev.tazza.value.StringValue;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;

/** Integers of any width at any bit offset. */
final class BitFieldCommands implements CommandFamily {
    private static final Set<KeyFlag> READS = KeyFlag.setOf(RO, ACCESS);
    private static final Set<KeyFlag> WRITES = KeyFlag.setOf(RW, ACCESS, UPDATE);

    private enum Action {
        GET,
        SET,
        INCRBY
    }

    private enum Overflow {
        WRAP,
        SAT,
        FAIL
    }

    private record Operation(Action action, FieldType type, long offset, long operand, Overflow overflow) {
        long read(Slice bytes) {
            return type.wrap(Bitmap.get(bytes, offset, type.width()));
        }

        /** The value to store in place of {@code before}; empty if it does not fit and the mode is FAIL. */
        OptionalLong result(long before) {
            long base = action == Action.SET ? 0 : before;
            if (overflow == Overflow.WRAP || type.holdsSum(base, operand)) {
                return OptionalLong.of(type.wrap(base + operand));
            }
            // SET takes a negative number for an unsigned field as a very large one.
            boolean below = operand < 0 && (type.signed() || action == Action.INCRBY);
            return overflow == Overflow.FAIL ? OptionalLong.empty() : OptionalLong.of(below ? type.min() : type.max());
        }
    }

    private final BitOffsets offsets;

    BitFieldCommands(BitOffsets offsets) {
        this.offsets = offsets;
    }

    @Override
    public Group group() {
        return Group.BITMAP;
    }

    @Override
    public void declare(CommandTable table) {
        String operation = "GET encoding offset:integer | [OVERFLOW <WRAP | SAT | FAIL>]"
                + " <SET encoding offset:integer value:integer | INCRBY encoding offset:integer increment:integer>";
        table.add(command("bitfield", call -> run(call, true))
                .arity(-2)
                .flags(WRITE, DENY_OOM)
                .key(1, RW, ACCESS, UPDATE, VARIABLE_FLAGS)
                .findKeysWith(BitFieldCommands::findKey)
                .since("3.2.0")
                .syntax("key [" + operation + " [" + operation + " ...]]")
                .summary("Reads, sets and adds to integers packed in a string."));
        table.add(command("bitfield_ro", call -> run(call, false))
                .arity(-2)
                .flags(READ_ONLY, FAST)
                .key(1, RO, ACCESS)
                .since("6.0.0")
                .syntax("key [GET encoding offset:integer [GET encoding offset:integer ...]]")
                .summary("Reads integers packed in a string."));
    }

    /** A call needs permission to write unless it plainly holds nothing but GET and OVERFLOW. */
    private static boolean findKey(Call call, KeyFinder.Visitor visitor) {
        int at = 2;
        while (at < call.count() && (call.arg(at).is("GET") || call.arg(at).is("OVERFLOW"))) {
            at += call.arg(at).is("GET") ? 3 : 2;
        }
        visitor.key(1, at == call.count() ? READS : WRITES);
        return true;
    }

    private void run(Call call, boolean mayWrite) {
        List<Operation> operations = readOperations(call);
        long writtenBits = 0;
        for (Operation operation : operations) {
            if (operation.action() != Action.GET) {
                writtenBits = Math.max(
                        writtenBits, operation.offset() + operation.type().width());
            }
        }
        if (writtenBits == 0) {
            StringValue string = call.db().read(call.key(), STRING);
            apply(operations, string == null ? new Slice() : string.bytes(), call.reply());
        } else if (mayWrite) {
            write(call, operations, Bitmap.bytesFor(writtenBits));
        } else {
            throw CommandError.of("BITFIELD_RO only supports the GET subcommand");
        }
    }

    private static void write(Call call, List<Operation> operations, int minLength) {
        StringValue string = call.db().writeOrCreate(call.key(), STRING);
        boolean grows = string.length() < minLength;
        int changes = apply(operations, string.editBytes(minLength), call.reply());
        if (grows || changes > 0) {
            call.changed(string, BitmapCommands.SETBIT, Math.max(1, changes));
        }
    }

    /** Replies to each operation, and returns how many of them changed their field. */
    private static int apply(List<Operation> operations, Slice bytes, ReplyWriter reply) {
        int changes = 0;
        reply.array(operations.size());
        for (Operation operation : operations) {
            long before = operation.read(bytes);
            OptionalLong result = operation.action() == Action.GET ? OptionalLong.of(before) : operation.result(before);
            if (result.isEmpty()) {
                reply.nil();
                continue;
            }
            long after = result.getAsLong();
            if (after != before) {
                Bitmap.set(bytes, operation.offset(), operation.type().width(), after);
                changes++;
            }
            reply.integer(operation.action() == Action.SET ? before : after);
        }
        return changes;
    }

    private List<Operation> readOperations(Call call) {
        List<Operation> operations = new ArrayList<>();
        Overflow overflow = Overflow.WRAP;
        Arguments words = call.argumentsFrom(2);
        while (words.hasNext()) {
            if (words.take("OVERFLOW", 1)) {
                overflow =
                        Arguments.toChoice(words.next(), List.of(Overflow.values()), "Invalid OVERFLOW type specified");
                continue;
            }
            Action action = readAction(words);
            FieldType type = FieldType.parse(words.next());
            long offset = offsets.parse(call, words.next(), type.width());
            operations.add(new Operation(action, type, offset, action == Action.GET ? 0 : words.nextLong(), overflow));
        }
        return operations;
    }

    private static Action readAction(Arguments words) {
        for (Action action : Action.values()) {
            if (words.take(action.name(), action == Action.GET ? 2 : 3)) {
                return action;
            }
        }
        throw CommandError.syntax();
    }
}
