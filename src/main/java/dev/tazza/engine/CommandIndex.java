package dev.tazza.engine;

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

    private final Map<String, Command> byName = new LinkedHashMap<>();
    private byte[][] names = new byte[1][];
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
        int mask = slots.length - 1;
        for (int slot = hash(name) & mask; slots[slot] != null; slot = (slot + 1) & mask) {
            if (spells(name, names[slot])) {
                return slots[slot];
            }
        }
        return null;
    }

    private void rebuild() {
        int size = Integer.highestOneBit(byName.size() * SLOTS_PER_COMMAND + 1) * 2;
        names = new byte[size][];
        slots = new Command[size];
        byName.forEach(this::place);
    }

    private void place(String name, Command command) {
        Slice bytes = Slice.of(name);
        int slot = hash(bytes) & (slots.length - 1);
        while (slots[slot] != null) {
            slot = (slot + 1) & (slots.length - 1);
        }
        names[slot] = bytes.array();
        slots[slot] = command;
    }

    /** Reads only the length and four letters: cheaper than a loop, and enough to keep the probes short. */
    private static int hash(Slice name) {
        int length = name.length();
        if (length == 0) {
            return 0;
        }
        int letters = name.at(0) | name.at(length / 3) << 8 | name.at(length * 2 / 3) << 16 | name.at(length - 1) << 24;
        return (((letters | 0x20202020) + length) * 0x9E3779B1) >>> 16;
    }

    private static boolean spells(Slice word, byte[] lowerCase) {
        if (word.length() != lowerCase.length) {
            return false;
        }
        for (int i = 0; i < lowerCase.length; i++) {
            if ((byte) Slice.lowerCase(word.at(i)) != lowerCase[i]) {
                return false;
            }
        }
        return true;
    }
}
