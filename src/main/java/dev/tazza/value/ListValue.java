package dev.tazza.value;

import dev.tazza.bytes.Slice;
import dev.tazza.config.EncodingSettings;
import dev.tazza.encoding.End;
import dev.tazza.encoding.Listpack;
import dev.tazza.encoding.list.NodeLimit;
import dev.tazza.encoding.list.Quicklist;
import dev.tazza.encoding.list.QuicklistNode;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A list: one {@link Listpack} while that is within the {@link NodeLimit}, then a {@link Quicklist}. It goes back when
 * one node of half the limit is left, so a list that hovers at the limit is not converted to and fro.
 *
 * <p>Indexes count from zero at the head and must exist. An element that is passed in must not be on loan from this
 * list.
 */
public final class ListValue extends Value {
    private final Listpack listpack;
    private final Slice loan = new Slice();

    ListValue(ValueSlot slot, ValueContext context) {
        super(slot, context);
        listpack = new Listpack(slot);
    }

    @Override
    public ValueType<ListValue> type() {
        return ValueType.LIST;
    }

    @Override
    public String encodingName() {
        return quicklist() == null ? "listpack" : "quicklist";
    }

    /** Null while the slot's bytes are a listpack. */
    public @Nullable Quicklist quicklist() {
        return (Quicklist) slot.structure();
    }

    /** What DEBUG OBJECT adds about the nodes of a quicklist, each field after a space; empty for a listpack. */
    public String describeNodes() {
        Quicklist list = quicklist();
        return list == null ? "" : list.describe();
    }

    @Override
    public void clear() {
        slot.reset(Listpack.EMPTY_BYTES);
        listpack.clear();
    }

    @Override
    public long countedSize() {
        return size();
    }

    @Override
    public boolean isExhausted() {
        return size() == 0;
    }

    public long size() {
        Quicklist list = quicklist();
        return list == null ? listpack.size() : list.size();
    }

    public Slice get(long index) {
        Quicklist list = quicklist();
        return list == null ? listpack.get(listpack.seek(index), loan) : list.get(index, loan);
    }

    /** The index of the element at one end. */
    public long indexAt(End end) {
        return end == End.HEAD ? 0 : size() - 1;
    }

    /** Shows {@code count} elements, from {@code index} towards one end, for as long as the visitor agrees. */
    public void walk(long index, long count, End towards, Predicate<Slice> visitor) {
        if (count == 0) {
            return;
        }
        Quicklist list = quicklist();
        if (list == null) {
            listpack.walk(listpack.seek(index), (int) count, towards, loan, visitor);
        } else {
            list.walk(index, count, towards, loan, visitor);
        }
    }

    /** Every element, from the head. */
    public void forEach(Consumer<Slice> visitor) {
        walk(0, size(), End.TAIL, element -> {
            visitor.accept(element);
            return true;
        });
    }

    public void push(End end, Slice element) {
        expect(1, element.length());
        pushExpected(end, element);
    }

    /** Converts at once if {@code count} more elements, of {@code bytes} in all, are too much for a listpack. */
    public void expect(long count, long bytes) {
        if (quicklist() == null && !NodeLimit.allows(fill(), listpack.bytes() + bytes, listpack.size() + count)) {
            toQuicklist();
        }
    }

    /** Pushes one of the elements that the list was told to {@link #expect}. */
    public void pushExpected(End end, Slice element) {
        Quicklist list = quicklist();
        if (list == null) {
            listpack.push(end, element);
        } else {
            list.push(end, element);
        }
    }

    /** Appends the elements of a valid listpack, as one node if they make one. */
    public void appendListpack(Slice bytes) {
        Listpack source = Listpack.copyOf(bytes);
        int count = source.size();
        if (!NodeLimit.allows(fill(), bytes.length(), count)) {
            for (int at = source.first(); at != Listpack.NONE; at = source.next(at)) {
                push(End.TAIL, source.get(at, loan));
            }
        } else if (isExhausted()) {
            slot.storeCopy(bytes);
        } else if (count > 0) {
            Quicklist list = quicklist();
            (list == null ? toQuicklist() : list).appendNode(bytes, count);
        }
    }

    /** Makes {@code element} the one at {@code index}, which may also be the size. */
    public void insert(long index, Slice element) {
        expect(1, element.length());
        Quicklist list = quicklist();
        if (list == null) {
            listpack.insert(index == listpack.size() ? listpack.end() : listpack.seek(index), element);
        } else {
            list.insert(index, element);
        }
    }

    public void set(long index, Slice element) {
        expect(1, element.length());
        Quicklist list = quicklist();
        if (list == null) {
            listpack.replace(listpack.seek(index), element);
        } else {
            list.set(index, element);
            packIfSmall(list);
        }
    }

    /** Deletes {@code count} elements, at most all, from one end. */
    public void drop(End end, long count) {
        Quicklist list = quicklist();
        if (count == size()) {
            clear();
        } else if (list != null) {
            list.drop(end, count);
            packIfSmall(list);
        } else if (count > 0) {
            listpack.drop(end, (int) count);
        }
    }

    /** Takes the element at one end, pushes it at the same or the other, and returns a copy of it. */
    public Slice rotate(End from, End to) {
        Slice element = get(indexAt(from)).copy();
        Quicklist list = quicklist();
        if (list == null) {
            listpack.drop(from, 1);
            push(to, element);
        } else {
            list.drop(from, 1);
            list.push(to, element);
            packIfSmall(list);
        }
        return element;
    }

    /** Deletes up to {@code limit} copies of {@code element}, those nearest to one end. Returns how many. */
    public long deleteCopies(Slice element, long limit, End from) {
        Quicklist list = quicklist();
        if (list == null) {
            return listpack.deleteCopies(element, limit, from);
        }
        long deleted = list.deleteCopies(element, limit, from);
        if (deleted > 0) {
            packIfSmall(list);
        }
        return deleted;
    }

    private Quicklist toQuicklist() {
        EncodingSettings limits = context.limits();
        Quicklist list = new Quicklist(fill(), limits.listCompressDepth.asInt(), () -> limits.quicklistPackedThreshold);
        if (!listpack.isEmpty()) {
            list.appendNode(slot.view(new Slice()), listpack.size());
        }
        slot.store(list);
        return list;
    }

    private void packIfSmall(Quicklist list) {
        QuicklistNode node = list.nodeCount() == 1 ? list.firstNode() : null;
        if (node != null && !node.isPlain() && NodeLimit.isAtMostHalf(fill(), node.length(), list.size())) {
            slot.storeCopy(node.forReading().view(loan));
        }
    }

    private int fill() {
        return context.limits().listMaxListpackSize.asInt();
    }
}
