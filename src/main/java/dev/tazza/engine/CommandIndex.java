package dev.tazza.engine;

import dev.tazza.bytes.LittleEndian;
import dev.tazza.bytes.Slice;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds commands by the raw bytes of a name in any letter case, without allocating, in a sparse open table. */
final class CommandIndex {
    private static final int SLOTS_PER_COMMAND = 4;
    /** Longer words are not hashed at all, since a client may send half a gigabyte as a name. */
    private static final int MAX_NAME_BYTES = 1024;

    private static final long EACH_BYTE = 0x0101010101010101L;
    private static final long TOP_BITS = EACH_BYTE << 7;

    private final Map<String, Command> byName = new LinkedHashMap<>();
    private byte[][] names = new byte[1][];
    private long[] heads = new long[1];
    private @Nullable Command[] slots = new Command[1];

    List<Command> commands() {
        return List.copyOf(byName.values());
    }

    /** Returns false if the name is taken or too long. */
    boolean add(String name, Command command) {
        if (name.length() > MAX_NAME_BYTES || byName.putIfAbsent(name, command) != null) {
            return false;
        }
        if (byName.size() * SLOTS_PER_COMMAND > slots.length) {
            rebuild();
        } else {
            place(name, command);
        }
        return true;
    }

    void remove(Command command) {
        byName.values().remove(command);
        rebuild();
    }

    @Nullable
    Command find(Slice name) {
        if (name.length() > MAX_NAME_BYTES) {
            return null;
        }
        long head = headOf(name);
        int mask = slots.length - 1;
        for (int slot = hash(head, name) & mask; slots[slot] != null; slot = (slot + 1) & mask) {
            if (heads[slot] == head && restSpells(name, names[slot])) {
                return slots[slot];
            }
        }
        return null;
    }

    private void rebuild() {
        int size = Integer.highestOneBit(byName.size() * SLOTS_PER_COMMAND + 1) * 2;
        names = new byte[size][];
        heads = new long[size];
        slots = new Command[size];
        byName.forEach(this::place);
    }

    private void place(String name, Command command) {
        Slice bytes = Slice.of(name);
        long head = headOf(bytes);
        int slot = hash(head, bytes) & (slots.length - 1);
        while (slots[slot] != null) {
            slot = (slot + 1) & (slots.length - 1);
        }
        names[slot] = bytes.array();
        heads[slot] = head;
        slots[slot] = command;
    }

    /** The first eight bytes in lower case, as one word. For most names that is all of it. */
    private static long headOf(Slice name) {
        int length = Math.min(name.length(), Long.BYTES);
        long word = 0;
        if (length > 0 && name.array().length - name.offset() >= Long.BYTES) {
            word = LittleEndian.getLong(name.array(), name.offset()) & (-1L >>> (Long.SIZE - Byte.SIZE * length));
        } else {
            for (int i = 0; i < length; i++) {
                word |= (long) name.at(i) << (Byte.SIZE * i);
            }
        }
        // Adding carries into a byte's top bit if it has reached 'A', or has passed 'Z'.
        long ascii = word & ~TOP_BITS;
        long fromA = ascii + (0x80 - 'A') * EACH_BYTE;
        long pastZ = ascii + (0x7F - 'Z') * EACH_BYTE;
        long capitals = fromA & ~pastZ & ~word & TOP_BITS;
        return word | capitals >>> 2;
    }

    private static int hash(long head, Slice name) {
        return (int) (((head + name.length()) * 0x9E3779B97F4A7C15L) >>> 40);
    }

    private static boolean restSpells(Slice word, byte[] lowerCase) {
        if (word.length() != lowerCase.length) {
            return false;
        }
        for (int i = Long.BYTES; i < lowerCase.length; i++) {
            if ((byte) Slice.lowerCase(word.at(i)) != lowerCase[i]) {
                return false;
            }
        }
        return true;
    }
}
