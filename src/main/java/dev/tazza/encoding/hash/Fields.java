package dev.tazza.encoding.hash;

import dev.tazza.bytes.Slice;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * Distinct names, each with a value and perhaps a time of expiry. Times are only kept and ordered here: a field whose
 * time has passed is a field like any other. Bytes that are passed in must not be on loan from these fields.
 */
public interface Fields {
    int size();

    @Nullable
    Field get(Slice name);

    /** Returns whether the field is new. */
    boolean put(Slice name, Slice value, long expiresAtMillis);

    /** Changes the expiry of a field that is here. */
    void expireAt(Slice name, long millis);

    /** Returns whether the field was here. */
    boolean remove(Slice name);

    /** The field that expires first, in constant time; null if none expires. */
    @Nullable
    Field nextToExpire();

    void forEach(Consumer<Field> visitor);

    /** One step of a walk as {@link dev.tazza.encoding.dict.Dict#scan} makes it. */
    long scan(long cursor, Consumer<Field> visitor);

    /** Draws fields uniformly and independently, until the fields change. There must be at least one. */
    Supplier<Field> lottery(RandomGenerator random);
}
