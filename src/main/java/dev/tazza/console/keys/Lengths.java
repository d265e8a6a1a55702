package dev.tazza.console.keys;

import dev.tazza.bytes.Slice;
import dev.tazza.config.EncodingSettings;
import dev.tazza.config.type.NumberSetting;
import dev.tazza.encoding.Listpack;
import dev.tazza.encoding.block.Block;
import dev.tazza.encoding.zset.ScoredMembers;
import dev.tazza.value.HashValue;
import dev.tazza.value.SetValue;
import dev.tazza.value.SortedSetValue;
import dev.tazza.value.Value;
import org.jspecify.annotations.Nullable;

/** A hash, set or sorted set, held against the two limits of its listpack. Good while the value stands still. */
public final class Lengths {
    /** The elements of a larger collection are not walked. */
    public static final int MAX_MEASURED = Block.MAX_ENTRIES;

    public final NumberSetting maxEntries;
    public final NumberSetting maxLength;
    public final long entries;
    public final boolean packed;

    private final Value value;
    private int longest;
    private int tooLong;

    private Lengths(Value value, long entries, boolean packed, NumberSetting maxEntries, NumberSetting maxLength) {
        this.value = value;
        this.entries = entries;
        this.packed = packed;
        this.maxEntries = maxEntries;
        this.maxLength = maxLength;
    }

    /** Null for any other type. */
    public static @Nullable Lengths of(Value value, EncodingSettings limits) {
        if (value instanceof HashValue hash) {
            return new Lengths(
                    hash, hash.size(), hash.isPacked(), limits.hashMaxListpackEntries, limits.hashMaxListpackValue);
        }
        if (value instanceof SetValue set) {
            return new Lengths(
                    set, set.size(), set.isPacked(), limits.setMaxListpackEntries, limits.setMaxListpackValue);
        }
        return value instanceof SortedSetValue set
                ? new Lengths(
                        set, set.size(), set.isPacked(), limits.zsetMaxListpackEntries, limits.zsetMaxListpackValue)
                : null;
    }

    /** Walks the elements, for {@link #longest} and {@link #tooLong}. Returns false if there are too many. */
    public boolean measure() {
        if (entries > MAX_MEASURED) {
            return false;
        }
        if (value instanceof HashValue hash) {
            hash.forEach(
                    field -> note(Math.max(field.name().length(), field.value().length())));
        } else if (value instanceof SetValue set) {
            set.forEach(member -> note(member.length()));
        } else {
            for (ScoredMembers.Cursor members = ((SortedSetValue) value).all(); members.next(); ) {
                note(members.member().length());
            }
        }
        return true;
    }

    public int longest() {
        return longest;
    }

    /** How many entries are over {@link #maxLength}. */
    public int tooLong() {
        return tooLong;
    }

    /** The size of a listpack with the same elements. It walks them. */
    public long listpackBytes() {
        long[] bytes = {Listpack.EMPTY_BYTES};
        if (value instanceof HashValue hash) {
            boolean timed = hash.isTimed();
            hash.forEach(field -> bytes[0] += Listpack.sizeOf(field.name())
                    + Listpack.sizeOf(field.value())
                    + (timed ? Listpack.sizeOf(Slice.of(field.expires() ? field.expiresAtMillis() : 0)) : 0));
        } else if (value instanceof SetValue set) {
            set.forEach(member -> bytes[0] += Listpack.sizeOf(member));
        } else {
            for (ScoredMembers.Cursor members = ((SortedSetValue) value).all(); members.next(); ) {
                bytes[0] +=
                        Listpack.sizeOf(members.member()) + Listpack.sizeOf(Slice.of(Drawings.score(members.score())));
            }
        }
        return bytes[0];
    }

    private void note(int length) {
        longest = Math.max(longest, length);
        tooLong += length > maxLength.get() ? 1 : 0;
    }
}
