package dev.tazza.encoding.hash;

import dev.tazza.bytes.SipHash;
import dev.tazza.bytes.Slice;
import dev.tazza.encoding.Structure;
import dev.tazza.encoding.arena.Arena;
import dev.tazza.encoding.arena.LengthPrefixed;
import dev.tazza.encoding.dict.Compactor;
import dev.tazza.encoding.dict.Dict;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * A large hash. Each field is one cell of the hash's own arena; a {@link Dict} finds it by name, and an {@link
 * ExpiryHeap} orders those that expire.
 *
 * <pre>
 * cell:  | name, {@link LengthPrefixed} | value, {@link LengthPrefixed} | slack | place in the heap, 4, if it expires |
 * </pre>
 */
public final class FieldTable implements Fields, Structure {
    public static final int MAX_SIZE = 1 << 30;

    private static final int OVERHEAD_BYTES = 448;

    private final Arena arena = new Arena();
    private final ExpiryHeap expiries = new ExpiryHeap(arena);
    private final Compactor compactor = new Compactor(arena, this::moved);
    private final Field field = new Field();
    private final SipHash hasher;
    private final Dict index;

    public FieldTable(SipHash hasher) {
        this.hasher = hasher;
        index = Dict.ofCollection(arena, 0, hasher);
    }

    @Override
    public int size() {
        return (int) index.size();
    }

    @Override
    public @Nullable Field get(Slice name) {
        long cell = index.find(name, index.hash(name));
        return cell == Arena.NONE ? null : read(cell);
    }

    @Override
    public boolean put(Slice name, Slice value, long expiresAtMillis) {
        if (expiresAtMillis != Field.NO_EXPIRY) {
            expiries.reserve();
        }
        int hash = index.hash(name);
        long former = index.find(name, hash);
        int bytes = bytesFor(name, value, expiresAtMillis);
        long cell = former == Arena.NONE ? add(name, hash, bytes) : refit(former, name, hash, bytes, expiresAtMillis);
        LengthPrefixed.write(arena.page(cell), arena.start(cell) + LengthPrefixed.sizeOf(name.length()), value);
        expiries.set(cell, expiresAtMillis);
        if (former != Arena.NONE && former != cell) {
            compactor.freed(1);
        }
        return former == Arena.NONE;
    }

    @Override
    public void expireAt(Slice name, long millis) {
        long cell = index.find(name, index.hash(name));
        Slice value = read(cell).value;
        if (bytesFor(name, value, millis) <= arena.capacity(cell)) {
            expiries.set(cell, millis);
        } else {
            put(name, value.copy(), millis);
        }
    }

    @Override
    public boolean remove(Slice name) {
        int hash = index.hash(name);
        long cell = index.find(name, hash);
        if (cell == Arena.NONE) {
            return false;
        }
        expiries.set(cell, Field.NO_EXPIRY);
        index.remove(hash, cell);
        arena.free(cell);
        compactor.freed(1);
        return true;
    }

    @Override
    public @Nullable Field nextToExpire() {
        long cell = expiries.first();
        return cell == Arena.NONE ? null : read(cell);
    }

    @Override
    public void forEach(Consumer<Field> visitor) {
        index.forEach(cell -> visitor.accept(read(cell)));
    }

    @Override
    public long scan(long cursor, Consumer<Field> visitor) {
        return index.scan(cursor, cell -> visitor.accept(read(cell)));
    }

    @Override
    public Supplier<Field> lottery(RandomGenerator random) {
        return () -> read(index.random(random));
    }

    @Override
    public Dict index() {
        return index;
    }

    @Override
    public long memoryBytes() {
        return OVERHEAD_BYTES + arena.usedBytes() + index.memoryBytes() + expiries.memoryBytes();
    }

    @Override
    public FieldTable copy() {
        FieldTable copy = new FieldTable(hasher);
        copy.index.reserve(size());
        forEach(each -> copy.put(each.name, each.value, each.expiresAtMillis));
        return copy;
    }

    private long add(Slice name, int hash, int bytes) {
        if (size() == MAX_SIZE) {
            throw new OutOfMemoryError("A hash has reached its limit of " + MAX_SIZE + " fields");
        }
        long cell = allocate(name, bytes);
        try {
            index.add(hash, cell);
        } catch (OutOfMemoryError e) {
            arena.free(cell);
            throw e;
        }
        return cell;
    }

    /** The field's cell, or one that takes its place, with room for {@code bytes}. */
    private long refit(long cell, Slice name, int hash, int bytes, long expiresAtMillis) {
        long replacement = arena.suits(cell, bytes) ? cell : allocate(name, bytes);
        if (expiresAtMillis == Field.NO_EXPIRY) {
            // The new value may cover its place.
            expiries.set(cell, Field.NO_EXPIRY);
        }
        if (replacement != cell) {
            index.replace(hash, cell, replacement);
            expiries.moved(cell, replacement);
            arena.free(cell);
        }
        return replacement;
    }

    private static int bytesFor(Slice name, Slice value, long expiresAtMillis) {
        int placeBytes = expiresAtMillis == Field.NO_EXPIRY ? 0 : ExpiryHeap.PLACE_BYTES;
        return Math.addExact(LengthPrefixed.sizeOf(name.length()) + placeBytes, LengthPrefixed.sizeOf(value.length()));
    }

    private long allocate(Slice name, int bytes) {
        long cell = arena.allocate(bytes);
        LengthPrefixed.write(arena.page(cell), arena.start(cell), name);
        return cell;
    }

    private void moved(long from, long to) {
        index.replace(index.hashAt(to), from, to);
        expiries.moved(from, to);
    }

    private Field read(long cell) {
        byte[] page = arena.page(cell);
        int at = arena.start(cell);
        LengthPrefixed.read(page, at, field.name);
        LengthPrefixed.read(page, LengthPrefixed.end(page, at), field.value);
        field.expiresAtMillis = expiries.get(cell);
        return field;
    }
}
