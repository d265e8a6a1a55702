package dev.tazza.command.hash;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Flag.DENY_OOM;
import static dev.tazza.engine.Flag.FAST;
import static dev.tazza.engine.Flag.WRITE;
import static dev.tazza.engine.KeyFlag.ACCESS;
import static dev.tazza.engine.KeyFlag.DELETE;
import static dev.tazza.engine.KeyFlag.INSERT;
import static dev.tazza.engine.KeyFlag.RW;
import static dev.tazza.engine.KeyFlag.UPDATE;
import static dev.tazza.value.ValueType.HASH;

import dev.tazza.bytes.LongDouble;
import dev.tazza.bytes.Longs;
import dev.tazza.bytes.Slice;
import dev.tazza.command.support.Increments;
import dev.tazza.command.support.NamedRemoval;
import dev.tazza.encoding.hash.Field;
import dev.tazza.engine.Arguments;
import dev.tazza.engine.Call;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Group;
import dev.tazza.keyspace.Event;
import dev.tazza.keyspace.FieldExpiry;
import dev.tazza.resp.CommandError;
import dev.tazza.value.HashValue;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Setting, incrementing and deleting the fields of a hash. */
public final class HashWriteCommands implements CommandFamily {
    static final Event HDEL = new Event("hdel", HASH);

    static final Event HSET = new Event("hset", HASH);
    private static final Event HINCRBY = new Event("hincrby", HASH);
    private static final Event HINCRBYFLOAT = new Event("hincrbyfloat", HASH);

    private final Hashes hashes;
    private final byte[] digits = new byte[Longs.MAX_LENGTH];
    private final Slice printed = new Slice();

    public HashWriteCommands(FieldExpiry expiry) {
        hashes = new Hashes(expiry);
    }

    @Override
    public Group group() {
        return Group.HASH;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(command("hset", call -> call.reply().integer(setAll(call)))
                .arity(-4)
                .flags(WRITE, DENY_OOM, FAST)
                .key(1, RW, UPDATE)
                .element(2)
                .since("2.0.0")
                .syntax("key field value [field value ...]")
                .summary("Sets fields, clearing their expiries, and counts those that are new."));
        table.add(command("hmset", this::setAndConfirm)
                .arity(-4)
                .flags(WRITE, DENY_OOM, FAST)
                .key(1, RW, UPDATE)
                .since("2.0.0")
                .deprecated("4.0.0", "`HSET`")
                .syntax("key field value [field value ...]")
                .summary("Sets fields, clearing their expiries."));
        table.add(command("hsetnx", this::setIfAbsent)
                .arity(4)
                .flags(WRITE, DENY_OOM, FAST)
                .key(1, RW, INSERT)
                .element(2)
                .since("2.0.0")
                .syntax("key field value")
                .summary("Sets a field unless the hash already has it."));
        table.add(command("hincrby", this::increment)
                .arity(4)
                .flags(WRITE, DENY_OOM, FAST)
                .key(1, RW, ACCESS, UPDATE)
                .element(2)
                .since("2.0.0")
                .syntax("key field increment:integer")
                .summary("Adds an integer to a field, which starts at zero and keeps its expiry."));
        table.add(command("hincrbyfloat", this::incrementByFloat)
                .arity(4)
                .flags(WRITE, DENY_OOM, FAST)
                .key(1, RW, ACCESS, UPDATE)
                .since("2.6.0")
                .syntax("key field increment:double")
                .summary("Adds a decimal number to a field, which starts at zero and keeps its expiry."));
        table.add(command("hdel", this::delete)
                .arity(-3)
                .flags(WRITE, FAST)
                .key(1, RW, DELETE)
                .element(2)
                .since("2.0.0")
                .syntax("key field [field ...]")
                .summary("Takes fields out of a hash."));
    }

    private void setAndConfirm(Call call) {
        setAll(call);
        call.reply().ok();
    }

    /** Returns how many fields are new. */
    private static int setAll(Call call) {
        if (call.count() % 2 != 0) {
            throw CommandError.wrongArity(call.command().name());
        }
        int pairs = call.count() / 2 - 1;
        HashValue hash = call.db().writeOrCreate(call.key(), HASH);
        hash.expect(pairs);
        int added = 0;
        for (int i = 2; i < call.count(); i += 2) {
            added += hash.put(call.arg(i), call.arg(i + 1), Field.NO_EXPIRY) ? 1 : 0;
        }
        report(call, hash, HSET, pairs);
        return added;
    }

    private void setIfAbsent(Call call) {
        HashValue hash = hashes.writeNamed(call);
        boolean absent = hashes.find(hash, call.arg(2)) == null;
        if (absent) {
            hash.put(call.arg(2), call.arg(3), Field.NO_EXPIRY);
            report(call, hash, HSET, 1);
        }
        call.reply().integer(absent);
    }

    private void increment(Call call) {
        long increment = call.longArg(3);
        HashValue hash = hashes.writeNamed(call);
        Field field = hashes.find(hash, call.arg(2));
        long present = field == null ? 0 : Arguments.toLong(field.value(), "hash value is not an integer");
        long sum = Increments.add(present, increment);
        hash.update(field, call.arg(2), printed.set(digits, 0, Longs.print(sum, digits, 0)));
        report(call, hash, HINCRBY, 1);
        call.reply().integer(sum);
    }

    private void incrementByFloat(Call call) {
        LongDouble increment = LongDouble.parse(call.arg(3));
        if (increment == null) {
            throw CommandError.notAFloat();
        }
        if (!increment.isFinite()) {
            throw CommandError.of("value is NaN or Infinity");
        }
        HashValue hash = hashes.writeNamed(call);
        Field field = hashes.find(hash, call.arg(2));
        LongDouble present = field == null ? LongDouble.ZERO : LongDouble.parse(field.value());
        if (present == null) {
            throw CommandError.of("hash value is not a float");
        }
        Slice text = Increments.add(present, increment);
        long expiresAtMillis = expiryOf(field);
        hash.update(field, call.arg(2), text);
        report(call, hash, HINCRBYFLOAT, 1);
        call.reply().bulk(text);
        propagateAsSet(call, text, expiresAtMillis);
    }

    /** A replica might round otherwise, so it gets the result. HSET clears an expiry, which must then follow it. */
    private static void propagateAsSet(Call call, Slice value, long expiresAtMillis) {
        call.propagateAs("HSET").add(call, 1, 3).add(value).end();
        if (expiresAtMillis != Field.NO_EXPIRY) {
            call.propagateAs("HPEXPIREAT")
                    .add(call.key())
                    .add(expiresAtMillis)
                    .add("FIELDS")
                    .add(1)
                    .add(call.arg(2))
                    .end();
        }
    }

    private void delete(Call call) {
        NamedRemoval.runWithSubkeys(call, HASH, HashValue::remove, HDEL);
    }

    /** The fields that changed come after the key, each followed by one more argument. */
    private static void report(Call call, HashValue hash, Event event, int fields) {
        call.db()
                .changed(hash, event, fields, call.db().isListenedTo() ? new FieldList(call, 2, fields, 2) : List.of());
    }

    private static long expiryOf(@Nullable Field field) {
        return field == null ? Field.NO_EXPIRY : field.expiresAtMillis();
    }
}
