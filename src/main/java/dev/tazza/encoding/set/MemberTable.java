package dev.tazza.encoding.set;

import dev.tazza.bytes.SipHash;
import dev.tazza.bytes.Slice;
import dev.tazza.encoding.Structure;
import dev.tazza.encoding.arena.Arena;
import dev.tazza.encoding.arena.LengthPrefixed;
import dev.tazza.encoding.dict.Compactor;
import dev.tazza.encoding.dict.Dict;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;

/** A large set of byte strings: a {@link Dict} over cells that hold a {@link LengthPrefixed} member and nothing else. */
public final class MemberTable implements Structure {
    private static final int OVERHEAD_BYTES = 256;

    private final Arena arena = new Arena();
    private final Compactor compactor = new Compactor(arena, this::moved);
    private final SipHash hasher;
    private final Dict index;

    public MemberTable(SipHash hasher) {
        this.hasher = hasher;
        index = Dict.ofCollection(arena, 0, hasher);
    }

    public long size() {
        return index.size();
    }

    /** See {@link Dict#reserve}. */
    public void reserve(long members) {
        index.reserve(members);
    }

    public boolean contains(Slice member) {
        return index.find(member, index.hash(member)) != Arena.NONE;
    }

    /** Returns whether {@code member} is new. */
    public boolean add(Slice member) {
        int hash = index.hash(member);
        if (index.find(member, hash) != Arena.NONE) {
            return false;
        }
        long cell = arena.allocate(LengthPrefixed.sizeOf(member.length()));
        LengthPrefixed.write(arena.page(cell), arena.start(cell), member);
        try {
            index.add(hash, cell);
        } catch (OutOfMemoryError e) {
            arena.free(cell);
            throw e;
        }
        return true;
    }

    /** Returns whether {@code member} was here. */
    public boolean remove(Slice member) {
        int hash = index.hash(member);
        long cell = index.find(member, hash);
        if (cell == Arena.NONE) {
            return false;
        }
        index.remove(hash, cell);
        arena.free(cell);
        compactor.freed(1);
        return true;
    }

    /** A member chosen uniformly. There must be one. */
    public Slice random(RandomGenerator random, Slice into) {
        return index.keyAt(index.random(random), into);
    }

    public void forEach(Consumer<Slice> visitor) {
        Slice member = new Slice();
        index.forEach(cell -> visitor.accept(index.keyAt(cell, member)));
    }

    /** See {@link Dict#scan}. */
    public long scan(long cursor, Slice loan, Consumer<Slice> visitor) {
        return index.scan(cursor, cell -> visitor.accept(index.keyAt(cell, loan)));
    }

    @Override
    public Dict index() {
        return index;
    }

    @Override
    public long memoryBytes() {
        return OVERHEAD_BYTES + arena.usedBytes() + index.memoryBytes();
    }

    @Override
    public MemberTable copy() {
        MemberTable copy = new MemberTable(hasher);
        copy.reserve(size());
        forEach(copy::add);
        return copy;
    }

    private void moved(long from, long to) {
        index.replace(index.hashAt(to), from, to);
    }
}
