package dev.tazza.persistence.rdb;

import static java.util.Objects.requireNonNull;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.End;
import dev.tazza.encoding.Listpack;
import dev.tazza.encoding.Sds;
import dev.tazza.encoding.list.Quicklist;
import dev.tazza.encoding.list.QuicklistNode;
import dev.tazza.value.ListValue;
import org.jspecify.annotations.Nullable;

/**
 * Lists. They are written as a count of nodes and then, for each, its container and a string: a listpack, or the one
 * element of a plain node. Older files hold bare elements, one ziplist, or a count of ziplists.
 */
final class ListCodec implements ValueCodec<ListValue> {
    private static final int PLAIN = 1;
    private static final int PACKED = 2;

    @Override
    public void read(RdbType type, RdbInput in, ListValue list) {
        for (long left = type == RdbType.LIST_ZIPLIST ? 1 : in.readCount(); left > 0; left--) {
            switch (type) {
                case LIST -> list.push(End.TAIL, in.readString());
                case LIST_QUICKLIST_2 -> readNode(in, list);
                default -> list.appendListpack(in.readZiplistAsListpack());
            }
        }
    }

    @Override
    public RdbType typeOf(ListValue list) {
        return RdbType.LIST_QUICKLIST_2;
    }

    @Override
    public @Nullable Remainder write(ListValue list, RdbOutput out) {
        Quicklist quicklist = list.quicklist();
        if (quicklist == null) {
            out.writeLength(1);
            out.writeLength(PACKED);
            out.writeString(list.slot().view(new Slice()));
            return null;
        }
        out.writeLength(quicklist.nodeCount());
        return new Nodes(quicklist.firstNode()).begin(out);
    }

    private static void readNode(RdbInput in, ListValue list) {
        long container = in.readLength();
        if (container == PACKED) {
            append(in.readListpack(), in, list);
        } else if (container == PLAIN) {
            list.push(End.TAIL, in.readString());
        } else {
            throw in.corrupt("Unknown container " + container + " of a list node");
        }
    }

    private static void append(Slice packed, RdbInput in, ListValue list) {
        Listpack single = RdbOutput.isLong(packed) ? new Listpack(new Sds(in.keep(packed))) : null;
        if (single != null && single.size() == 1) {
            list.push(End.TAIL, single.get(single.first(), new Slice()));
        } else {
            list.appendListpack(packed);
        }
    }

    private static final class Nodes implements Remainder {
        private final Slice view = new Slice();
        private @Nullable QuicklistNode next;

        Nodes(@Nullable QuicklistNode first) {
            next = first;
        }

        @Override
        public boolean writeMore(RdbOutput out) {
            do {
                QuicklistNode node = requireNonNull(next);
                write(node, out);
                next = node.next();
            } while (next != null && !out.isFull());
            return next != null;
        }

        private void write(QuicklistNode node, RdbOutput out) {
            // Unpacking a huge element would take as much memory again, and a listpack of one element is as good.
            boolean plain = node.isPlain() && !(node.isCompressed() && node.length() > RdbOutput.MAX_COPIED_BYTES);
            out.writeLength(plain ? PLAIN : PACKED);
            if (plain) {
                Listpack single = new Listpack(node.forReading());
                out.writeString(single.get(single.first(), view));
            } else if (node.isCompressed()) {
                out.writeCompressed(node.stored(view), node.length());
            } else {
                out.writeString(node.stored(view));
            }
        }
    }
}
