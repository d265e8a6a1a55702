package dev.tazza.value;

import static java.util.Objects.requireNonNull;

import dev.tazza.bytes.Longs;
import dev.tazza.bytes.Slice;
import dev.tazza.encoding.Listpack;
import dev.tazza.encoding.Part;
import dev.tazza.encoding.Sds;
import dev.tazza.encoding.block.Block;
import dev.tazza.encoding.dict.Dict;
import dev.tazza.encoding.set.IntSet;
import dev.tazza.encoding.set.MemberBlock;
import dev.tazza.encoding.set.MemberTable;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;

/**
 * A set: an {@link IntSet} while it holds a few integers, a {@link Listpack} while it holds a few short members, then a
 * {@link MemberBlock} while that has room, and then a {@link MemberTable}. Clients see the last two as one encoding.
 * Losing members does not take it back. A visitor may probe the set but not change it.
 */
public final class SetValue extends Value {
    private static final int INTSET = 0;
    private static final int LISTPACK = 1;
    private static final int BLOCK = 2;
    private static final int TABLE = 3;

    private final IntSet integers;
    private final Listpack listpack;
    private final MemberBlock block;
    private final Slice loan = new Slice();
    private final byte[] digits = new byte[Longs.MAX_LENGTH];

    SetValue(ValueSlot slot, ValueContext context) {
        super(slot, context);
        integers = new IntSet(slot);
        listpack = new Listpack(slot);
        block = new MemberBlock(slot, context.hasher());
    }

    @Override
    public ValueType<SetValue> type() {
        return ValueType.SET;
    }

    @Override
    public String encodingName() {
        return switch (slot.form()) {
            case INTSET -> "intset";
            case LISTPACK -> "listpack";
            default -> "hashtable";
        };
    }

    /** Whether the slot's bytes are an {@link IntSet}. */
    public boolean isIntSet() {
        return slot.form() == INTSET;
    }

    @Override
    public void clear() {
        slot.reset(Long.BYTES);
        slot.form(INTSET);
        integers.clear();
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
        return switch (slot.form()) {
            case INTSET -> integers.size();
            case LISTPACK -> listpack.size();
            case BLOCK -> block.size();
            default -> table().size();
        };
    }

    public boolean contains(Slice member) {
        return switch (slot.form()) {
            case INTSET -> {
                long number = Longs.parse(member);
                yield Longs.isValid(number, member) && integers.contains(number);
            }
            case LISTPACK -> positionOf(member) != Listpack.NONE;
            case BLOCK -> block.contains(member);
            default -> table().contains(member);
        };
    }

    /** Converts at once if {@code count} members that are about to be added, {@code first} among them, call for it. */
    public void expect(long count, Slice first) {
        if (!isPacked()) {
            return;
        }
        if (isIntSet() && integers.size() == 0 && (count > maxIntegers() || !Longs.isLong(first))) {
            toListpack();
        }
        if (count
                > (isIntSet()
                        ? maxIntegers()
                        : context.limits().setMaxListpackEntries.get())) {
            unpack(count);
        }
    }

    /** Spares an empty set that is about to be loaded with {@code count} distinct members any resizing. */
    public void reserve(long count) {
        if (slot.form() == TABLE) {
            table().reserve(count);
        }
    }

    /** Makes this the set that {@code bytes}, a valid {@link IntSet}, holds. */
    public void loadIntSet(Slice bytes) {
        storeBytes(bytes, INTSET);
        if (integers.size() > maxIntegers()) {
            unpack(0);
        }
    }

    /** Returns whether {@code member} is new. It must not be on loan from this set. */
    public boolean add(Slice member) {
        return switch (slot.form()) {
            case INTSET -> addToIntegers(member);
            case LISTPACK -> addToListpack(member);
            case BLOCK -> addToBlock(member);
            default -> table().add(member);
        };
    }

    /** Returns whether {@code member} was here. It may be on loan from this set. */
    public boolean remove(Slice member) {
        return switch (slot.form()) {
            case INTSET -> {
                long number = Longs.parse(member);
                yield Longs.isValid(number, member) && integers.remove(number);
            }
            case LISTPACK -> {
                int position = positionOf(member);
                if (position != Listpack.NONE) {
                    listpack.delete(position, 1);
                }
                yield position != Listpack.NONE;
            }
            case BLOCK -> block.remove(member);
            default -> table().remove(member);
        };
    }

    /** Goes back to a listpack if the members fit one. */
    public void packIfSmall() {
        if (isPacked() || size() > context.limits().setMaxListpackEntries.get()) {
            return;
        }
        LongSummaryStatistics lengths = new LongSummaryStatistics();
        forEach(member -> lengths.accept(member.length()));
        if (suitsListpack(size(), lengths.getMax(), lengths.getSum())) {
            toListpack();
        }
    }

    /** A member chosen uniformly. There must be one. */
    public Slice randomMember() {
        RandomGenerator random = context.random();
        return switch (slot.form()) {
            case INTSET -> print(integers.get(random.nextInt(integers.size())));
            case LISTPACK -> listpack.get(listpack.seek(random.nextInt(listpack.size())), loan);
            case BLOCK -> block.random(random, loan);
            default -> table().random(random, loan);
        };
    }

    public void forEach(Consumer<Slice> visitor) {
        switch (slot.form()) {
            case INTSET -> {
                for (int i = 0, size = integers.size(); i < size; i++) {
                    visitor.accept(print(integers.get(i)));
                }
            }
            case LISTPACK -> {
                for (int at = listpack.first(); at != Listpack.NONE; at = listpack.next(at)) {
                    visitor.accept(listpack.get(at, loan));
                }
            }
            case BLOCK -> block.forEach(visitor);
            default -> table().forEach(visitor);
        }
    }

    /** One step of a walk as {@link Dict#scan} makes it. A compact set shows everything in one step. */
    public long scan(long cursor, Consumer<Slice> visitor) {
        if (slot.form() == TABLE) {
            return table().scan(cursor, loan, visitor);
        }
        forEach(visitor);
        return 0;
    }

    /** As {@link #scan}, but a block too is shown in steps, and the set may change its form meanwhile. */
    public long scanFinely(long cursor, Consumer<Slice> visitor) {
        return slot.form() == BLOCK ? block.scan(cursor, loan, visitor) : scan(Block.cursorForDict(cursor), visitor);
    }

    /** The parts of the slot's bytes, with up to {@code count} members from the {@code first}. The slot must hold bytes. */
    public List<Part> describe(int first, int count) {
        return switch (slot.form()) {
            case INTSET -> integers.describe(first, count);
            case LISTPACK -> listpack.describe(first, count);
            default -> block.describe(first, count);
        };
    }

    /** Whether the slot's bytes are an {@link IntSet} or a listpack. */
    public boolean isPacked() {
        return slot.form() < BLOCK;
    }

    private boolean addToIntegers(Slice member) {
        long number = Longs.parse(member);
        int size = integers.size();
        if (Longs.isValid(number, member)) {
            return size < maxIntegers() ? integers.add(number) : !integers.contains(number) && unpackAndAdd(member);
        }
        int longest = size == 0 ? 0 : Math.max(Longs.length(integers.get(0)), Longs.length(integers.get(size - 1)));
        if (!suitsListpack(size + 1L, Math.max(longest, member.length()), (long) size * longest + member.length())) {
            return unpackAndAdd(member);
        }
        toListpack();
        listpack.append(member);
        return true;
    }

    private boolean addToListpack(Slice member) {
        if (positionOf(member) != Listpack.NONE) {
            return false;
        }
        if (!suitsListpack(listpack.size() + 1L, member.length(), (long) listpack.bytes() + member.length())) {
            return unpackAndAdd(member);
        }
        listpack.append(member);
        return true;
    }

    private boolean addToBlock(Slice member) {
        if (block.contains(member)) {
            return false;
        }
        if (!block.hasRoomFor(member)) {
            return toTable().add(member);
        }
        block.add(member);
        return true;
    }

    private boolean unpackAndAdd(Slice member) {
        unpack(0);
        return add(member);
    }

    private boolean suitsListpack(long count, long longestBytes, long totalBytes) {
        return count <= context.limits().setMaxListpackEntries.get()
                && longestBytes <= context.limits().setMaxListpackValue.get()
                && totalBytes <= Listpack.MAX_BYTES;
    }

    private long maxIntegers() {
        return Math.min(context.limits().setMaxIntsetEntries.get(), Listpack.MAX_BYTES / Long.BYTES);
    }

    private void toListpack() {
        Sds bytes = new Sds();
        Listpack packed = new Listpack(bytes);
        packed.clear();
        forEach(packed::append);
        storeBytes(bytes.view(loan), LISTPACK);
    }

    private void unpack(long expectedMembers) {
        if (expectedMembers > Block.MAX_ENTRIES || !toBlock()) {
            toTable();
        }
    }

    /** Returns whether the members fit a block. If not, nothing has changed. */
    private boolean toBlock() {
        Sds bytes = new Sds();
        MemberBlock built = new MemberBlock(bytes, context.hasher());
        built.clear();
        forEach(member -> {
            if (built.hasRoomFor(member)) {
                built.add(member);
            }
        });
        if (built.size() < size()) {
            return false;
        }
        storeBytes(bytes.view(loan), BLOCK);
        return true;
    }

    private MemberTable toTable() {
        MemberTable table = new MemberTable(context.hasher());
        table.reserve(size());
        forEach(table::add);
        slot.store(table);
        slot.form(TABLE);
        return table;
    }

    private void storeBytes(Slice bytes, int form) {
        slot.storeCopy(bytes);
        slot.form(form);
    }

    private int positionOf(Slice member) {
        return listpack.find(listpack.first(), member, 1);
    }

    private Slice print(long number) {
        return loan.set(digits, 0, Longs.print(number, digits, 0));
    }

    private MemberTable table() {
        return (MemberTable) requireNonNull(slot.structure());
    }
}
