package dev.tazza.encoding.hash;

import dev.tazza.bytes.SipHash;
import dev.tazza.bytes.Slice;
import dev.tazza.encoding.Part;
import dev.tazza.encoding.Region;
import dev.tazza.encoding.block.Block;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * A mid-sized hash: a flyweight over a {@link Block} of names and values. In the timed form a field's expiry is its
 * score, so the field that expires first has rank 0. A double holds every time of 48 bits exactly, and turns back into
 * {@link Field#NO_EXPIRY} as well.
 */
public final class FieldBlock implements Fields {
    private final Block block;
    private final boolean timed;
    private final Field field = new Field();

    public FieldBlock(Region region, boolean timed, SipHash hasher) {
        this.block = new Block(region, timed ? Block.Shape.SCORE_NAME_VALUE : Block.Shape.NAME_VALUE, hasher);
        this.timed = timed;
    }

    public void clear() {
        block.clear();
    }

    /** Whether {@link #put} may be given these. */
    public boolean hasRoomFor(Slice name, Slice value) {
        return block.hasRoomFor(name, value);
    }

    @Override
    public int size() {
        return block.size();
    }

    @Override
    public @Nullable Field get(Slice name) {
        int entry = block.find(name);
        return entry == Block.NONE ? null : read(entry);
    }

    /** Only the timed form can keep an expiry. */
    @Override
    public boolean put(Slice name, Slice value, long expiresAtMillis) {
        int entry = block.find(name);
        if (entry == Block.NONE) {
            block.add(name, value, (double) expiresAtMillis);
            return true;
        }
        block.replaceValue(entry, name, value);
        if (timed) {
            expireAt(name, expiresAtMillis);
        }
        return false;
    }

    @Override
    public void expireAt(Slice name, long millis) {
        block.replaceScore(block.find(name), name, (double) millis);
    }

    @Override
    public boolean remove(Slice name) {
        return block.remove(name);
    }

    @Override
    public @Nullable Field nextToExpire() {
        return timed && size() > 0 && read(block.entryOfRank(0)).expires() ? field : null;
    }

    @Override
    public void forEach(Consumer<Field> visitor) {
        for (int index = 0, size = size(); index < size; index++) {
            visitor.accept(read(block.entryAt(index)));
        }
    }

    /** Visits everything in one step. */
    @Override
    public long scan(long cursor, Consumer<Field> visitor) {
        forEach(visitor);
        return 0;
    }

    /** See {@link Block#scan}. */
    public long scanFinely(long cursor, Consumer<Field> visitor) {
        return block.scan(cursor, entry -> visitor.accept(read(entry)));
    }

    @Override
    public Supplier<Field> lottery(RandomGenerator random) {
        return () -> read(block.entryAt(random.nextInt(size())));
    }

    /** See {@link Block#describe}. */
    public List<Part> describe(int first, int count) {
        return block.describe(first, count);
    }

    private Field read(int entry) {
        block.name(entry, field.name);
        block.value(entry, field.value);
        field.expiresAtMillis = timed ? (long) block.score(entry) : Field.NO_EXPIRY;
        return field;
    }
}
