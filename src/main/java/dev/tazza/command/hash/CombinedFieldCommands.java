package dev.tazza.command.hash;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Flag.DENY_OOM;
import static dev.tazza.engine.Flag.FAST;
import static dev.tazza.engine.Flag.WRITE;
import static dev.tazza.engine.KeyFlag.ACCESS;
import static dev.tazza.engine.KeyFlag.DELETE;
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
import dev.tazza.engine.Effect;
import dev.tazza.engine.Group;
import dev.tazza.keyspace.Database;
import dev.tazza.keyspace.FieldExpiry;
import dev.tazza.value.HashValue;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Getting or setting fields, and in the same step deleting them or changing their expiry. */
final class CombinedFieldCommands implements CommandFamily {
    private final Hashes hashes;

    CombinedFieldCommands(FieldExpiry expiry) {
        hashes = new Hashes(expiry);
    }

    @Override
    public Group group() {
        return Group.HASH;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(command("hgetdel", this::getAndDelete)
                .arity(-5)
                .flags(WRITE, FAST)
                .key(1, RW, ACCESS, DELETE)
                .element(4)
                .since("8.0.0")
                .syntax("key " + FieldList.SYNTAX)
                .summary("Returns fields and deletes them."));
        table.add(command("hgetex", this::getAndExpire)
                .arity(-5)
                .flags(WRITE, FAST)
                .key(1, RW, ACCESS, UPDATE)
                .since("8.0.0")
                .syntax("key [" + ExpiryUnit.SYNTAX + " | PERSIST] " + FieldList.SYNTAX)
                .summary("Returns fields and changes their expiry."));
        table.add(command("hsetex", this::setAndExpire)
                .arity(-6)
                .flags(WRITE, DENY_OOM, FAST)
                .key(1, RW, UPDATE)
                .since("8.0.0")
                .syntax("key [NX | XX] [FNX | FXX] [" + ExpiryUnit.SYNTAX
                        + " | KEEPTTL] FIELDS numfields:integer field value [field value ...]")
                .summary("Sets fields with one expiry, or none if the key or any field fails its condition."));
    }

    private void getAndDelete(Call call) {
        HashValue found = call.db().write(call.key(), HASH);
        FieldList names = FieldList.afterKey(call);
        HashValue hash = hashes.withoutDue(call, found, names);
        List<Slice> deleted = new ArrayList<>();
        call.reply().array(names.size());
        for (Slice name : names) {
            if (replyWith(call, hash, name) != null && hash != null) {
                hash.remove(name);
                deleted.add(name);
            }
        }
        if (hash != null && !deleted.isEmpty()) {
            call.db().changed(hash, HashWriteCommands.HDEL, deleted.size(), deleted);
            call.propagateAs("HDEL")
                    .add(call.key())
                    .add(call, names.start(), names.end())
                    .end();
        }
    }

    private void getAndExpire(Call call) {
        HashValue found = call.db().write(call.key(), HASH);
        FieldOptions options = new FieldOptions(call, FieldOptions.Form.HGETEX);
        HashValue hash = hashes.withoutDue(call, found, options.fields);
        call.reply().array(options.fields.size());
        if (hash == null) {
            options.fields.forEach(name -> call.reply().nil());
            return;
        }
        boolean persists = options.has(Option.PERSIST);
        if (options.hasTime() || persists) {
            hash.allowExpiry();
        }
        List<Slice> affected = new ArrayList<>();
        for (Slice name : options.fields) {
            Field field = replyWith(call, hash, name);
            if (field != null && (options.hasTime() || (persists && field.expires()))) {
                hashes.expireAt(call, hash, name, options.expiresAtMillis);
                affected.add(name);
            }
        }
        if (persists && !affected.isEmpty()) {
            FieldExpiryCommands.reportPersisted(call, hash, affected);
        } else {
            FieldExpiryCommands.reportExpiry(call, hash, affected, options.expiresAtMillis, options);
        }
    }

    private @Nullable Field replyWith(Call call, @Nullable HashValue hash, Slice name) {
        Field field = hashes.find(hash, name);
        call.reply().bulkOrNil(field == null ? null : field.value());
        return field;
    }

    private void setAndExpire(Call call) {
        FieldOptions options = new FieldOptions(call, FieldOptions.Form.HSETEX);
        HashValue stored = call.db().write(call.key(), HASH);
        // As in Redis, a key stays while its last fields expire and are set anew. One with a TTL does not: a replica
        // deletes it on hearing of those fields, and would be left without the TTL.
        boolean staying = stored != null
                && call.db().expiresAtMillis(stored) == Database.NO_EXPIRY
                && !options.has(Option.XX)
                && conditionsHold(stored, options);
        HashValue found = staying ? stored : hashes.withoutDue(call, stored, options.fields);
        boolean allowed = conditionsHold(found, options);
        if (allowed) {
            set(call, found != null ? found : call.db().writeOrCreate(call.key(), HASH), options);
        }
        call.reply().integer(allowed);
    }

    private boolean conditionsHold(@Nullable HashValue hash, FieldOptions options) {
        if (options.has(hash == null ? Option.XX : Option.NX)) {
            return false;
        }
        boolean wanted = options.has(Option.FXX);
        return !(wanted || options.has(Option.FNX))
                || options.fields.stream().allMatch(name -> (hashes.find(hash, name) != null) == wanted);
    }

    private void set(Call call, HashValue hash, FieldOptions options) {
        FieldList fields = options.fields;
        boolean due = call.db().isAlreadyDue(options.expiresAtMillis);
        hash.expect(fields.size());
        List<Slice> expired = hashes.expireInPlace(call, hash, fields);
        for (int i = 0; i < fields.size(); i++) {
            Field kept = options.has(Option.KEEPTTL) ? hashes.find(hash, fields.get(i)) : null;
            hash.put(fields.get(i), fields.valueOf(i), kept != null ? kept.expiresAtMillis() : options.expiresAtMillis);
        }
        if (!expired.isEmpty()) {
            call.db().changed(hash, FieldExpiry.EXPIRED, 0, expired);
        }
        call.db().changed(hash, HashWriteCommands.HSET, fields.size(), fields);
        if (due) {
            List<Slice> deleted = fields.stream().distinct().toList();
            deleted.forEach(name -> hashes.expireAt(call, hash, name, options.expiresAtMillis));
            FieldExpiryCommands.reportExpiry(call, hash, deleted, options.expiresAtMillis, options);
            return;
        }
        if (options.hasTime()) {
            call.db().changed(hash, FieldExpiryCommands.HEXPIRE, 0, fields);
        }
        propagate(call, options);
    }

    /** Without NX and XX, which Redis lacks, and with the options first, where Valkey needs them. */
    private static void propagate(Call call, FieldOptions options) {
        Effect effect = call.propagateAs("HSETEX").add(call.key());
        if (options.has(Option.FNX) || options.has(Option.FXX)) {
            effect.add(options.has(Option.FNX) ? "FNX" : "FXX");
        }
        if (options.hasTime()) {
            effect.add("PXAT").add(options.expiresAtMillis);
        } else if (options.has(Option.KEEPTTL)) {
            effect.add("KEEPTTL");
        }
        effect.add(call, options.fields.start() - 2, options.fields.end()).end();
    }
}
