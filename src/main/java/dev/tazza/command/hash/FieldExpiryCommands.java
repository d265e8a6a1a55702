package dev.tazza.command.hash;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Flag.DENY_OOM;
import static dev.tazza.engine.Flag.FAST;
import static dev.tazza.engine.Flag.READ_ONLY;
import static dev.tazza.engine.Flag.WRITE;
import static dev.tazza.engine.KeyFlag.ACCESS;
import static dev.tazza.engine.KeyFlag.RO;
import static dev.tazza.engine.KeyFlag.RW;
import static dev.tazza.engine.KeyFlag.UPDATE;
import static dev.tazza.value.ValueType.HASH;

import dev.tazza.bytes.Slice;
import dev.tazza.command.support.ExpiryUnit;
import dev.tazza.encoding.hash.Field;
import dev.tazza.engine.Arguments;
import dev.tazza.engine.Call;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Declaration;
import dev.tazza.engine.Effect;
import dev.tazza.engine.Group;
import dev.tazza.keyspace.Event;
import dev.tazza.keyspace.FieldExpiry;
import dev.tazza.resp.CommandError;
import dev.tazza.value.HashValue;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Setting, reading and clearing the expiry of fields. Each command answers with one number for each field. */
public final class FieldExpiryCommands implements CommandFamily {
    private static final Event HEXPIRE = new Event("hexpire", Event.Category.HASH);
    private static final Event HPERSIST = new Event("hpersist", Event.Category.HASH);
    private static final String FIELDS = "FIELDS numfields:integer field [field ...]";
    private static final String BAD_COUNT = "Number of fields must be a positive integer";

    /** In the year 4199. */
    private static final long LATEST_MILLIS = (1L << 46) - 1;

    // What is answered for a field.
    private static final int NO_FIELD = -2;
    private static final int NO_EXPIRY = -1;
    private static final int REFUSED = 0;
    private static final int DONE = 1;
    private static final int DELETED = 2;

    private enum Condition {
        ALWAYS,
        NX,
        XX,
        GT,
        LT;

        static Condition take(Arguments args) {
            return args.take("NX") ? NX : args.take("XX") ? XX : args.take("GT") ? GT : args.take("LT") ? LT : ALWAYS;
        }

        boolean allows(Field field, long millis) {
            return switch (this) {
                case ALWAYS -> true;
                case NX -> !field.expires();
                case XX -> field.expires();
                case GT -> millis > field.expiresAtMillis();
                case LT -> millis < field.expiresAtMillis();
            };
        }
    }

    private final FieldExpiry expiry;
    private final Hashes hashes;

    public FieldExpiryCommands(FieldExpiry expiry) {
        this.expiry = expiry;
        this.hashes = new Hashes(expiry);
    }

    @Override
    public Group group() {
        return Group.HASH;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(
                setter("hexpire", "seconds:integer", ExpiryUnit.EX).summary("Makes fields expire after some seconds."));
        table.add(setter("hpexpire", "milliseconds:integer", ExpiryUnit.PX)
                .summary("Makes fields expire after some milliseconds."));
        table.add(setter("hexpireat", "unix-time-seconds:unix-time", ExpiryUnit.EXAT)
                .summary("Makes fields expire at a Unix time in seconds."));
        table.add(setter("hpexpireat", "unix-time-milliseconds:unix-time", ExpiryUnit.PXAT)
                .summary("Makes fields expire at a Unix time in milliseconds."));
        table.add(getter("httl", ExpiryUnit.EX).summary("Tells how many seconds fields have left."));
        table.add(getter("hpttl", ExpiryUnit.PX).summary("Tells how many milliseconds fields have left."));
        table.add(
                getter("hexpiretime", ExpiryUnit.EXAT).summary("Tells when fields expire, as Unix times in seconds."));
        table.add(getter("hpexpiretime", ExpiryUnit.PXAT)
                .summary("Tells when fields expire, as Unix times in milliseconds."));
        table.add(command("hpersist", this::persist)
                .arity(-5)
                .flags(WRITE, FAST)
                .key(1, RW, UPDATE)
                .since("7.4.0")
                .syntax("key " + FIELDS)
                .summary("Keeps fields from expiring."));
    }

    private Declaration setter(String name, String time, ExpiryUnit unit) {
        return command(name, call -> expire(call, unit))
                .arity(-6)
                .flags(WRITE, DENY_OOM, FAST)
                .key(1, RW, UPDATE)
                .since("7.4.0")
                .syntax("key " + time + " [NX | XX | GT | LT] " + FIELDS);
    }

    private Declaration getter(String name, ExpiryUnit unit) {
        return command(name, call -> tell(call, unit))
                .arity(-5)
                .flags(READ_ONLY, FAST)
                .key(1, RO, ACCESS)
                .since("7.4.0")
                .syntax("key " + FIELDS);
    }

    private void expire(Call call, ExpiryUnit unit) {
        HashValue hash = call.db().write(call.key(), HASH);
        long millis = readTime(call, unit);
        Arguments args = call.argumentsFrom(3);
        Condition condition = Condition.take(args);
        int keywordIndex = args.position();
        beginFields(call, args, "Parameter `numFields` should be greater than 0");
        if (hash == null) {
            IntStream.range(0, args.remaining()).forEach(i -> call.reply().integer(NO_FIELD));
            return;
        }
        hash.allowExpiry();
        boolean due = call.db().isAlreadyDue(millis);
        List<Slice> affected = new ArrayList<>();
        while (args.hasNext()) {
            Slice name = args.next();
            int outcome = expireField(call, hash, name, condition, millis);
            if (outcome >= DONE) {
                affected.add(name);
            }
            call.reply().integer(outcome);
        }
        if (affected.isEmpty()) {
            // Only the encoding may have changed, and with it the memory in use.
            call.db().loaded(hash);
            return;
        }
        call.changed(hash, due ? HashWriteCommands.HDEL : HEXPIRE, affected.size());
        if (due) {
            call.propagateNothing();
        } else {
            Effect effect = call.propagateAs("HPEXPIREAT")
                    .add(call.key())
                    .add(millis)
                    .add(call, 3, keywordIndex + 1)
                    .add(affected.size());
            affected.forEach(effect::add);
            effect.end();
        }
    }

    private int expireField(Call call, HashValue hash, Slice name, Condition condition, long millis) {
        Field field = hash.get(name);
        if (field == null) {
            return NO_FIELD;
        }
        if (!condition.allows(field, millis)) {
            return REFUSED;
        }
        if (call.db().isAlreadyDue(millis)) {
            expiry.expireNow(call.db(), call.key(), hash, name);
            return DELETED;
        }
        hash.expireAt(name, millis);
        return DONE;
    }

    private void tell(Call call, ExpiryUnit unit) {
        HashValue hash = hashes.read(call);
        Arguments args = call.argumentsFrom(2);
        beginFields(call, args, BAD_COUNT);
        while (args.hasNext()) {
            Field field = hashes.find(hash, args.next());
            if (field != null && field.expires()) {
                call.reply().integer(unit.fromUnixMillisRoundingUp(call, field.expiresAtMillis()));
            } else {
                call.reply().integer(field == null ? NO_FIELD : NO_EXPIRY);
            }
        }
    }

    private void persist(Call call) {
        HashValue hash = call.db().write(call.key(), HASH);
        Arguments args = call.argumentsFrom(2);
        beginFields(call, args, BAD_COUNT);
        boolean changed = false;
        while (args.hasNext()) {
            Slice name = args.next();
            Field field = hashes.find(hash, name);
            int outcome = field == null ? NO_FIELD : field.expires() ? DONE : NO_EXPIRY;
            if (hash != null && outcome == DONE) {
                hash.expireAt(name, Field.NO_EXPIRY);
                changed = true;
            }
            call.reply().integer(outcome);
        }
        if (hash != null && changed) {
            call.changed(hash, HPERSIST);
        }
    }

    private static long readTime(Call call, ExpiryUnit unit) {
        long time = call.longArg(2);
        if (time < 0) {
            throw CommandError.of("invalid expire time, must be >= 0");
        }
        long millis = unit.toUnixMillis(call, time);
        if (millis > LATEST_MILLIS) {
            throw ExpiryUnit.invalidTime(call);
        }
        return millis;
    }

    /** Steps over {@code FIELDS numfields} and begins the reply. */
    private static void beginFields(Call call, Arguments args, String badCount) {
        if (!args.take("FIELDS")) {
            throw CommandError.of("Mandatory argument FIELDS is missing or not at the right position");
        }
        if (args.nextLong(1, Long.MAX_VALUE, badCount) != args.remaining()) {
            throw CommandError.of("The `numfields` parameter must match the number of arguments");
        }
        call.reply().array(args.remaining());
    }
}
