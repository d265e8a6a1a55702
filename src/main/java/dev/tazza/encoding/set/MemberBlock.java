package dev.tazza.encoding.set;

import dev.tazza.bytes.SipHash;
import dev.tazza.bytes.Slice;
import dev.tazza.encoding.Part;
import dev.tazza.encoding.Region;
import dev.tazza.encoding.block.Block;
import java.util.List;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;

/** A mid-sized set: a flyweight over a {@link Block} of names alone. */
public final class MemberBlock {
    private final Block block;

    public MemberBlock(Region region, SipHash hasher) {
        block = new Block(region, Block.Shape.NAME, hasher);
    }

    public void clear() {
        block.clear();
    }

    public int size() {
        return block.size();
    }

    public boolean contains(Slice member) {
        return block.find(member) != Block.NONE;
    }

    public boolean hasRoomFor(Slice member) {
        return block.hasRoomFor(member, member);
    }

    /** Adds a member that is known to be new, and to have room. */
    public void add(Slice member) {
        block.add(member, member, 0);
    }

    /** Returns whether {@code member} was here. */
    public boolean remove(Slice member) {
        return block.remove(member);
    }

    /** A member chosen uniformly. There must be one. */
    public Slice random(RandomGenerator random, Slice into) {
        return block.name(block.entryAt(random.nextInt(size())), into);
    }

    public void forEach(Consumer<Slice> visitor) {
        Slice member = new Slice();
        for (int index = 0, size = size(); index < size; index++) {
            visitor.accept(block.name(block.entryAt(index), member));
        }
    }

    /** See {@link Block#scan}. */
    public long scan(long cursor, Slice loan, Consumer<Slice> visitor) {
        return block.scan(cursor, entry -> visitor.accept(block.name(entry, loan)));
    }

    /** See {@link Block#describe}. */
    public List<Part> describe(int first, int count) {
        return block.describe(first, count);
    }
}
