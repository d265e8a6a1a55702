package dev.tazza.command.hash;

import static dev.tazza.value.ValueType.HASH;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.hash.Field;
import dev.tazza.engine.Call;
import dev.tazza.keyspace.FieldExpiry;
import dev.tazza.value.HashValue;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Opens the hash of a call with its expired fields seen to. */
final class Hashes {
    private final FieldExpiry expiry;

    Hashes(FieldExpiry expiry) {
        this.expiry = expiry;
    }

    /** As it lies, with any fields whose time has passed. */
    @Nullable
    HashValue read(Call call) {
        return call.db().read(call.key(), HASH);
    }

    /** Once the fields that the call names after its key have been removed if they are due. */
    @Nullable
    HashValue readNamed(Call call) {
        HashValue hash = read(call);
        if (hash == null || !expiry.hasDue(hash)) {
            return hash;
        }
        return expiry.expireNamed(call.db(), hash, new FieldList(call, 2, call.count() - 2, 1));
    }

    /** Once the one field that the call names has been removed if it is due. */
    @Nullable
    HashValue readOne(Call call) {
        HashValue hash = read(call);
        return hash == null || !expiry.hasDue(hash) ? hash : expiry.expireOne(call.db(), hash, call.arg(2));
    }

    /** Once the one field that the call names has been removed if it is due. A missing key starts out empty. */
    HashValue writeNamed(Call call) {
        HashValue hash = call.db().writeOrCreate(call.key(), HASH);
        if (expiry.hasDue(hash) && expiry.expireNamed(call.db(), hash, List.of(call.arg(2))) == null) {
            return call.db().writeOrCreate(call.key(), HASH);
        }
        return hash;
    }

    /** Goes on with a hash that is open for writing, or with none, once the named fields that are due have gone. */
    @Nullable
    HashValue withoutDue(Call call, @Nullable HashValue hash, List<Slice> names) {
        return hash == null ? null : expiry.expireNamed(call.db(), hash, names);
    }

    /** See {@link FieldExpiry#expireInPlace}. */
    List<Slice> expireInPlace(Call call, HashValue hash, List<Slice> names) {
        return expiry.expireInPlace(call.db(), call.key(), hash, names);
    }

    /** Gives a field its time and returns true, or removes it if that time has come. The caller reports the change. */
    boolean expireAt(Call call, HashValue hash, Slice name, long millis) {
        if (call.db().isAlreadyDue(millis)) {
            expiry.expireNow(call.db(), call.key(), hash, name);
            return false;
        }
        hash.expireAt(name, millis);
        return true;
    }

    /** Null for a field that is missing or hidden. */
    @Nullable
    Field find(@Nullable HashValue hash, Slice name) {
        return hash == null ? null : hash.get(name, expiry.horizonMillis());
    }

    boolean isVisible(@Nullable Field field) {
        return field != null && field.expiresAtMillis() >= expiry.horizonMillis();
    }
}
