package dev.tazza.keyspace;

import static java.util.Objects.requireNonNull;

import dev.tazza.bytes.HashSlot;
import dev.tazza.bytes.Slice;
import dev.tazza.encoding.dict.Dict;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The keys of a table by their {@link HashSlot}, kept only in cluster mode. For each key it holds the hash and not the
 * address: that is half the size, stays true when the record moves, and leads to the key by way of the dict. Keys that
 * have expired count until they are removed.
 */
public final class SlotIndex {
    private final Dict keys;
    private final @Nullable HashBag[] bags = new HashBag[HashSlot.COUNT];
    private long memoryBytes = (long) HashSlot.COUNT * Integer.BYTES;

    SlotIndex(Dict keys) {
        this.keys = keys;
    }

    public long count(int slot) {
        HashBag bag = bags[slot];
        return bag == null ? 0 : bag.size();
    }

    /** Copies of up to {@code limit} keys, in time that follows the number returned. */
    public List<Slice> keys(int slot, long limit) {
        Set<Slice> found = new LinkedHashSet<>();
        HashBag bag = bags[slot];
        if (bag != null) {
            bag.visitWhile(hash -> {
                visit(slot, hash, key -> found.add(key.copy()));
                return found.size() < limit;
            });
        }
        return found.stream().limit(limit).toList();
    }

    long memoryBytes() {
        return memoryBytes;
    }

    void add(Slice key, int hash) {
        int slot = HashSlot.of(key);
        HashBag bag = bags[slot];
        long before = bag == null ? 0 : bag.memoryBytes();
        if (bag == null) {
            bag = new HashBag();
            bags[slot] = bag;
        }
        bag.add(hash);
        memoryBytes += bag.memoryBytes() - before;
    }

    void remove(Slice key, int hash) {
        int slot = HashSlot.of(key);
        HashBag bag = requireNonNull(bags[slot]);
        memoryBytes -= bag.memoryBytes();
        bag.remove(hash);
        if (bag.size() == 0) {
            bags[slot] = null;
        } else {
            memoryBytes += bag.memoryBytes();
        }
    }

    /** The dict keeps fewer bits of a hash than the bag does, and keys of other slots may have the same one. */
    private void visit(int slot, int hash, Consumer<Slice> visitor) {
        keys.forEachNear(hash, address -> {
            Slice key = keys.keyAt(address, new Slice());
            if (keys.hash(key) == hash && HashSlot.of(key) == slot) {
                visitor.accept(key);
            }
        });
    }
}
