package dev.tazza.command.hash;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Flag.FAST;
import static dev.tazza.engine.Flag.READ_ONLY;
import static dev.tazza.engine.Flag.WRITE;
import static dev.tazza.engine.KeyFlag.ACCESS;
import static dev.tazza.engine.KeyFlag.RO;
import static dev.tazza.engine.KeyFlag.RW;
import static dev.tazza.engine.KeyFlag.UPDATE;
import static dev.tazza.value.ValueType.HASH;

import dev.tazza.bytes.Slice;
import dev.tazza.command.hash.FieldOptions.Option;
import dev.tazza.command.support.ExpiryUnit;
import dev.tazza.encoding.hash.Field;
import dev.tazza.engine.Call;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Declaration;
import dev.tazza.engine.Effect;
import dev.tazza.engine.Group;
import dev.tazza.keyspace.Event;
import dev.tazza.keyspace.FieldExpiry;
import dev.tazza.value.HashValue;
import java.util.ArrayList;
import java.util.List;

/** Setting, reading and clearing the expiry of fields. Each command answers with one number for each field. */
public final class FieldExpiryCommands implements CommandFamily {
    static final Event HEXPIRE = new Event("hexpire", HASH);

    private static final Event HPERSIST = new Event("hpersist", HASH);
    private static final List<Option> CONDITIONS = List.of(Option.NX, Option.XX, Option.GT, Option.LT);

    // What is answered for a field.
    private static final int NO_FIELD = -2;
    private static final int NO_EXPIRY = -1;
    private static final int REFUSED = 0;
    private static final int DONE = 1;
    private static final int DELETED = 2;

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
                .syntax("key " + FieldList.SYNTAX)
                .summary("Keeps fields from expiring."));
        table.include(new CombinedFieldCommands(expiry));
    }

    private Declaration setter(String name, String time, ExpiryUnit unit) {
        return command(name, call -> expire(call, unit))
                .arity(-6)
                .flags(WRITE, FAST)
                .key(1, RW, UPDATE)
                .since("7.4.0")
                .syntax("key " + time + " [NX | XX | GT | LT] " + FieldList.SYNTAX);
    }

    private Declaration getter(String name, ExpiryUnit unit) {
        return command(name, call -> tell(call, unit))
                .arity(-5)
                .flags(READ_ONLY, FAST)
                .key(1, RO, ACCESS)
                .since("7.4.0")
                .syntax("key " + FieldList.SYNTAX);
    }

    private void expire(Call call, ExpiryUnit unit) {
        HashValue found = call.db().write(call.key(), HASH);
        long millis = FieldOptions.readTime(call, call.arg(2), unit);
        FieldOptions options = new FieldOptions(call, FieldOptions.Form.HEXPIRE);
        HashValue hash = hashes.withoutDue(call, found, options.fields);
        call.reply().array(options.fields.size());
        if (hash == null) {
            options.fields.forEach(name -> call.reply().integer(NO_FIELD));
            return;
        }
        hash.allowExpiry();
        List<Slice> affected = new ArrayList<>();
        for (Slice name : options.fields) {
            Field field = hash.get(name);
            if (field == null || !allows(options, field, millis)) {
                call.reply().integer(field == null ? NO_FIELD : REFUSED);
            } else {
                call.reply().integer(hashes.expireAt(call, hash, name, millis) ? DONE : DELETED);
                affected.add(name);
            }
        }
        reportExpiry(call, hash, affected, millis, options);
    }

    private static boolean allows(FieldOptions options, Field field, long millis) {
        return !options.has(field.expires() ? Option.NX : Option.XX)
                && (!options.has(Option.GT) || millis > field.expiresAtMillis())
                && (!options.has(Option.LT) || millis < field.expiresAtMillis());
    }

    /** Reports and propagates what {@link Hashes#expireAt} did to these fields, of which there may be none. */
    static void reportExpiry(Call call, HashValue hash, List<Slice> affected, long millis, FieldOptions options) {
        if (affected.isEmpty()) {
            // Only the encoding may have changed, and with it the memory in use.
            call.db().loaded(hash);
        } else if (call.db().isAlreadyDue(millis)) {
            call.db().changed(hash, HashWriteCommands.HDEL, affected.size(), affected);
            call.propagateNothing();
        } else {
            call.db().changed(hash, HEXPIRE, affected.size(), affected);
            Effect effect = call.propagateAs("HPEXPIREAT").add(call.key()).add(millis);
            // Redis takes only one condition.
            CONDITIONS.stream().filter(options::has).findFirst().ifPresent(condition -> effect.add(condition.name()));
            FieldList.endWith(effect, affected);
        }
    }

    private void tell(Call call, ExpiryUnit unit) {
        HashValue hash = hashes.read(call);
        FieldList names = FieldList.afterKey(call);
        call.reply().array(names.size());
        for (Slice name : names) {
            Field field = hashes.find(hash, name);
            if (field != null && field.expires()) {
                call.reply().integer(unit.fromUnixMillisRoundingUp(call, field.expiresAtMillis()));
            } else {
                call.reply().integer(field == null ? NO_FIELD : NO_EXPIRY);
            }
        }
    }

    private void persist(Call call) {
        HashValue hash = call.db().write(call.key(), HASH);
        FieldList names = FieldList.afterKey(call);
        call.reply().array(names.size());
        List<Slice> affected = new ArrayList<>();
        for (Slice name : names) {
            Field field = hashes.find(hash, name);
            int outcome = field == null ? NO_FIELD : field.expires() ? DONE : NO_EXPIRY;
            if (hash != null && outcome == DONE) {
                hash.expireAt(name, Field.NO_EXPIRY);
                affected.add(name);
            }
            call.reply().integer(outcome);
        }
        if (hash != null) {
            reportPersisted(call, hash, affected);
        }
    }

    /** Only these fields are propagated: where nothing expires by itself, one that was passed over would revive. */
    static void reportPersisted(Call call, HashValue hash, List<Slice> affected) {
        if (!affected.isEmpty()) {
            call.db().changed(hash, HPERSIST, affected.size(), affected);
            FieldList.endWith(call.propagateAs("HPERSIST").add(call.key()), affected);
        }
    }
}
