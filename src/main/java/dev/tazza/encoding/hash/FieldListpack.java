package dev.tazza.encoding.hash;

import dev.tazza.bytes.Longs;
import dev.tazza.bytes.Slice;
import dev.tazza.encoding.Listpack;
import dev.tazza.encoding.Region;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * A small hash: a flyweight over a {@link Listpack} of names and values in turn, in the order of their coming. In the
 * timed form each field has a third element, its expiry or 0, and those that expire come first, the earliest leading.
 *
 * <pre>
 * plain:  ["a", "x", "b", "y"]
 * timed:  ["b", "y", 1700000000000, "a", "x", 0]
 * </pre>
 */
public final class FieldListpack implements Fields {
    private static final long STORED_NO_EXPIRY = 0;

    private final Listpack pack;
    private final boolean timed;
    private final int width;
    private final Field field = new Field();
    private final byte[] nameDigits = new byte[Longs.MAX_LENGTH];
    private int foundValuePosition;

    public FieldListpack(Region region, boolean timed) {
        this.pack = new Listpack(region);
        this.timed = timed;
        this.width = timed ? 3 : 2;
    }

    public void clear() {
        pack.clear();
    }

    @Override
    public int size() {
        return pack.size() / width;
    }

    @Override
    public @Nullable Field get(Slice name) {
        int position = find(name);
        return position == Listpack.NONE ? null : read(position);
    }

    /** Only the timed form can keep an expiry. */
    @Override
    public boolean put(Slice name, Slice value, long expiresAtMillis) {
        int position = find(name);
        if (position == Listpack.NONE) {
            add(name, value, expiresAtMillis);
        } else if (expiryOf(position) == expiresAtMillis) {
            pack.replace(pack.after(position), value);
        } else {
            move(position, name, value, expiresAtMillis);
        }
        return position == Listpack.NONE;
    }

    /** Changes the value of the field that {@link #get} has just given. */
    public void replaceFound(Slice value) {
        pack.replace(foundValuePosition, value);
    }

    /** Adds a field that is known to be new. */
    public void add(Slice name, Slice value, long expiresAtMillis) {
        insert(placeFor(expiresAtMillis), name, value, expiresAtMillis);
    }

    @Override
    public void expireAt(Slice name, long millis) {
        int position = find(name);
        move(position, name, read(position).value.copy(), millis);
    }

    @Override
    public boolean remove(Slice name) {
        int position = find(name);
        if (position != Listpack.NONE) {
            pack.delete(position, width);
        }
        return position != Listpack.NONE;
    }

    @Override
    public @Nullable Field nextToExpire() {
        return timed && !pack.isEmpty() && read(pack.first()).expires() ? field : null;
    }

    @Override
    public void forEach(Consumer<Field> visitor) {
        for (int position = pack.first(); position != Listpack.NONE; position = nextField(position)) {
            visitor.accept(read(position));
        }
    }

    /** Visits everything in one step. */
    @Override
    public long scan(long cursor, Consumer<Field> visitor) {
        forEach(visitor);
        return 0;
    }

    @Override
    public Supplier<Field> lottery(RandomGenerator random) {
        int[] positions = new int[size()];
        Arrays.setAll(positions, i -> i == 0 ? pack.first() : nextField(positions[i - 1]));
        return () -> read(positions[random.nextInt(positions.length)]);
    }

    private int find(Slice name) {
        return pack.find(pack.first(), name, width);
    }

    /** Adds before it deletes, so that running out of memory loses nothing. */
    private void move(int position, Slice name, Slice value, long expiresAtMillis) {
        int place = placeFor(expiresAtMillis);
        int formerBytes = pack.bytes();
        insert(place, name, value, expiresAtMillis);
        pack.delete(place <= position ? position + pack.bytes() - formerBytes : position, width);
    }

    private int placeFor(long expiresAtMillis) {
        int position = expiresAtMillis == Field.NO_EXPIRY ? Listpack.NONE : pack.first();
        while (position != Listpack.NONE && expiryOf(position) < expiresAtMillis) {
            position = nextField(position);
        }
        return position == Listpack.NONE ? pack.end() : position;
    }

    private void insert(int position, Slice name, Slice value, long expiresAtMillis) {
        int formerElements = pack.size();
        try {
            int next = pack.insert(pack.insert(position, name), value);
            if (timed) {
                // The epoch itself has no form of its own, and is as long past as the millisecond after it.
                pack.insert(next, expiresAtMillis == Field.NO_EXPIRY ? STORED_NO_EXPIRY : Math.max(1, expiresAtMillis));
            }
        } catch (OutOfMemoryError e) {
            pack.delete(position, pack.size() - formerElements);
            throw e;
        }
    }

    private Field read(int position) {
        pack.get(position, field.name, nameDigits);
        foundValuePosition = pack.after(position);
        pack.get(foundValuePosition, field.value);
        field.expiresAtMillis = expiryOf(position);
        return field;
    }

    private long expiryOf(int position) {
        long stored = timed ? pack.integer(pack.after(pack.after(position))) : STORED_NO_EXPIRY;
        return stored == STORED_NO_EXPIRY ? Field.NO_EXPIRY : stored;
    }

    private int nextField(int position) {
        int value = pack.after(position);
        return pack.next(timed ? pack.after(value) : value);
    }
}
