package dev.tazza.encoding.stream;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.Listpack;
import dev.tazza.encoding.Sds;

/** Walks untrusted bytes, element by element, to see whether they are a {@link StreamNode}. */
final class NodeCheck {
    private final Listpack pack;
    private int at;
    private boolean sound = true;

    private NodeCheck(Sds bytes) {
        pack = new Listpack(bytes);
        at = pack.isEmpty() ? pack.end() : pack.first();
    }

    /** Checks the layout and the counts. The order of the IDs is for the stream to check. */
    static boolean isSound(Sds bytes) {
        return Listpack.isValid(bytes.view(new Slice())) && new NodeCheck(bytes).node();
    }

    private boolean node() {
        long live = count();
        long deleted = count();
        long names = count();
        skip(names);
        sound &= integer() == 0;
        while (sound && at != pack.end()) {
            if ((entry(names) & StreamNode.DELETED) == 0) {
                live--;
            } else {
                deleted--;
            }
        }
        return sound && live == 0 && deleted == 0;
    }

    /** Returns the flags. */
    private long entry(long sharedNames) {
        int start = at;
        long flags = count();
        // Deleting rewrites the flags in place, which needs their shortest form.
        sound &= flags <= (StreamNode.DELETED | StreamNode.SHARED_NAMES) && at - start == 2;
        integer();
        integer();
        boolean shared = (flags & StreamNode.SHARED_NAMES) != 0;
        long words = shared ? sharedNames : 2 * count();
        skip(words);
        sound &= words > 0;
        require(integer() == StreamNode.LEADING_ELEMENTS + words + (shared ? 0 : 1));
        return flags;
    }

    private long count() {
        long count = integer();
        require(count >= 0 && count < pack.bytes());
        return count;
    }

    private long integer() {
        require(at != pack.end() && pack.isInteger(at));
        long value = sound ? pack.integer(at) : 0;
        skip(1);
        return value;
    }

    private void skip(long elements) {
        for (long left = elements; sound && left > 0; left--) {
            require(at != pack.end());
            at = sound ? pack.after(at) : at;
        }
    }

    private void require(boolean condition) {
        sound &= condition;
    }
}
