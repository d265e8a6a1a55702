package dev.tazza.value;

import dev.tazza.bytes.Slice;
import dev.tazza.config.EncodingSettings;
import dev.tazza.encoding.Listpack;
import dev.tazza.encoding.Part;
import dev.tazza.encoding.Region;
import dev.tazza.encoding.Sds;
import dev.tazza.encoding.block.Block;
import dev.tazza.encoding.zset.ScoredBlock;
import dev.tazza.encoding.zset.ScoredListpack;
import dev.tazza.encoding.zset.ScoredMembers;
import dev.tazza.encoding.zset.SkipList;
import java.util.List;
import java.util.function.ObjDoubleConsumer;

/**
 * A sorted set: a {@link ScoredListpack} while it is small, then a {@link ScoredBlock} while that has room, and then a
 * {@link SkipList}. Clients see the last two as one encoding. Scores are never NaN.
 */
public final class SortedSetValue extends Value implements ScoredMembers {
    private static final int PACKED = 0;
    private static final int UNPACKED = 1;

    private final ScoredListpack packed;
    private final ScoredBlock block;

    SortedSetValue(ValueSlot slot, ValueContext context) {
        super(slot, context);
        packed = new ScoredListpack(slot);
        block = new ScoredBlock(slot, context.hasher());
    }

    @Override
    public ValueType<SortedSetValue> type() {
        return ValueType.SORTED_SET;
    }

    @Override
    public String encodingName() {
        return isPacked() ? "listpack" : "skiplist";
    }

    /** Whether the slot's bytes are a listpack of members and scores. */
    public boolean isPacked() {
        return slot.form() == PACKED;
    }

    @Override
    public void clear() {
        slot.reset(Listpack.EMPTY_BYTES);
        slot.form(PACKED);
        packed.clear();
    }

    @Override
    public long countedSize() {
        return size();
    }

    @Override
    public boolean isExhausted() {
        return size() == 0;
    }

    /** Leaves the listpack at once if {@code members} that are about to be put are too many for one. */
    public void expect(long members) {
        expect(members, 0);
    }

    /** As {@link #expect(long)}, or if a member of {@code longestBytes} is too long for one. */
    public void expect(long members, int longestBytes) {
        EncodingSettings limits = context.limits();
        if (isPacked()
                && (members > limits.zsetMaxListpackEntries.get()
                        || longestBytes > limits.zsetMaxListpackValue.get())) {
            unpack(members);
        }
    }

    /** Leaves the listpack whatever the size, for a result whose members will be searched and moved as it is built. */
    public void useSkipList() {
        if (isPacked()) {
            unpack(0);
        }
    }

    /** Goes back to a listpack if the members fit one, as a result does before it is stored. */
    public void packIfSmall() {
        if (isPacked() || size() > context.limits().zsetMaxListpackEntries.get()) {
            return;
        }
        Sds bytes = new Sds();
        ScoredListpack small = new ScoredListpack(bytes);
        small.clear();
        for (Cursor all = all(); all.next(); ) {
            if (!fits(all.member(), bytes)) {
                return;
            }
            small.append(all.member(), all.score());
        }
        slot.storeCopy(bytes.view(new Slice()));
        slot.form(PACKED);
    }

    @Override
    public int size() {
        return members().size();
    }

    @Override
    public double score(Slice member) {
        return members().score(member);
    }

    @Override
    public double put(Slice member, double score) {
        if (slot.structure() instanceof SkipList list) {
            return list.put(member, score);
        }
        if (!isPacked()) {
            return (block.accepts(member) ? block : toSkipList(0)).put(member, score);
        }
        boolean hasRoom =
                packed.size() < context.limits().zsetMaxListpackEntries.get() && fits(member, slot);
        if (hasRoom || packed.rank(member) >= 0) {
            return packed.put(member, score);
        }
        unpack(0);
        return put(member, score);
    }

    @Override
    public boolean remove(Slice member) {
        return members().remove(member);
    }

    @Override
    public int rank(Slice member) {
        return members().rank(member);
    }

    @Override
    public int countBelow(double score, boolean orEqual) {
        return members().countBelow(score, orEqual);
    }

    @Override
    public int countBelow(Slice member, boolean orEqual) {
        return members().countBelow(member, orEqual);
    }

    /** Every member, lowest first. */
    public Cursor all() {
        return range(0, size(), false);
    }

    @Override
    public Cursor range(int from, int to, boolean reversed) {
        return members().range(from, to, reversed);
    }

    @Override
    public void removeRange(int from, int to) {
        if (from == 0 && to == size()) {
            clear();
        } else {
            members().removeRange(from, to);
        }
    }

    @Override
    public long scan(long cursor, ObjDoubleConsumer<Slice> visitor) {
        return members().scan(cursor, visitor);
    }

    /** As {@link #scan}, but only a listpack shows everything in one step, and the set may change its form meanwhile. */
    public long scanFinely(long cursor, ObjDoubleConsumer<Slice> visitor) {
        return members() instanceof ScoredBlock
                ? block.scanFinely(cursor, visitor)
                : scan(Block.cursorForDict(cursor), visitor);
    }

    /** The parts of the slot's bytes, with up to {@code count} members from the {@code first}. The slot must hold bytes. */
    public List<Part> describe(int first, int count) {
        return isPacked() ? new Listpack(slot).describe(2L * first, 2 * count) : block.describe(first, count);
    }

    private ScoredMembers members() {
        return isPacked() ? packed : slot.structure() instanceof SkipList list ? list : block;
    }

    private boolean fits(Slice member, Region listpack) {
        return member.length() <= context.limits().zsetMaxListpackValue.get()
                && (long) listpack.length() + member.length() <= Listpack.MAX_BYTES;
    }

    private void unpack(long expectedMembers) {
        if (expectedMembers > Block.MAX_ENTRIES || !toBlock()) {
            toSkipList(expectedMembers);
        }
    }

    /** Returns whether the members fit a block. If not, nothing has changed. */
    private boolean toBlock() {
        Sds bytes = new Sds();
        ScoredBlock built = new ScoredBlock(bytes, context.hasher());
        built.clear();
        for (Cursor all = all(); all.next(); ) {
            if (!built.accepts(all.member())) {
                return false;
            }
            built.put(all.member(), all.score());
        }
        slot.storeCopy(bytes.view(new Slice()));
        slot.form(UNPACKED);
        return true;
    }

    private SkipList toSkipList(long expectedMembers) {
        SkipList list = new SkipList(context.hasher(), context.random());
        list.index().reserve(Math.max(expectedMembers, size()));
        scan(0, list::put);
        slot.store(list);
        slot.form(UNPACKED);
        return list;
    }
}
