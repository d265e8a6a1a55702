package dev.tazza.value;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.Region;
import dev.tazza.encoding.Sds;
import dev.tazza.encoding.Structure;
import org.jspecify.annotations.Nullable;

/**
 * Where a value is kept: a key's record, or a {@link DetachedSlot}. A slot holds either bytes of any length, which it
 * offers as a {@link Region}, or one {@link Structure}. Beside them it keeps two bits, the form, in which the value's
 * type notes its encoding.
 */
public interface ValueSlot extends Region {
    /** From 0 to 3. */
    int form();

    void form(int form);

    /** Null while the slot holds bytes. */
    @Nullable
    Structure structure();

    /** Drops what the slot held. An {@link Sds} is taken over as the slot's bytes; all else becomes its structure. */
    void store(Structure structure);

    /** Drops what the slot held and leaves it with {@code length} bytes of any content. */
    void reset(int length);

    /** Drops what the slot held and leaves it with a copy of {@code bytes}, which must lie elsewhere. */
    default void storeCopy(Slice bytes) {
        reset(bytes.length());
        bytes.copyTo(array(), offset());
    }
}
