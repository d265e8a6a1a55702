package dev.tazza.command.info;

import dev.tazza.bytes.HashSlot;
import dev.tazza.bytes.Slice;
import java.util.BitSet;

/** What HOTKEYS needs to know of cluster mode. */
public interface HotKeySlots {
    int COUNT = HashSlot.COUNT;

    /** A server outside a cluster, which holds every key. */
    HotKeySlots STANDALONE = new HotKeySlots() {
        @Override
        public boolean isCluster() {
            return false;
        }

        @Override
        public BitSet served() {
            BitSet all = new BitSet();
            all.set(0, COUNT);
            return all;
        }

        @Override
        public int slotOf(Slice key) {
            return 0;
        }
    };

    boolean isCluster();

    /** The slots whose keys this server holds, as a primary or as a replica. */
    BitSet served();

    int slotOf(Slice key);
}
