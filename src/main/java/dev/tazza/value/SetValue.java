package dev.tazza.value;

import static java.util.Objects.requireNonNull;

import dev.tazza.bytes.Longs;
import dev.tazza.bytes.Slice;
import dev.tazza.encoding.Listpack;
import dev.tazza.encoding.Sds;
import dev.tazza.encoding.dict.Dict;
import dev.tazza.encoding.set.IntSet;
import dev.tazza.encoding.set.MemberTable;
import java.util.LongSummaryStatistics;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;

/**
 * A set: an {@link IntSet} while it holds a few integers, a {@link Listpack} while it holds a few short members, and
 * otherwise a {@link MemberTable}. Losing members does not take it back. A visitor may probe the set but not change it.
 */
public final class SetValue extends Value {
    private static final int INTSET = 0;
    private static final int LISTPACK = 1;
    private static final int TABLE = 2;

    private final IntSet integers;
    private final Listpack listpack;
    private final Slice loan = new Slice();
    private final byte[] digits = new byte[Longs.MAX_LENGTH];

    SetValue(ValueSlot slot, ValueContext context) {
        super(slot, context);
        integers = new IntSet(slot);
        listpack = new Listpack(slot);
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
    public boolean isExhausted() {
        return size() == 0;
    }

    public long size() {
        return switch (slot.form()) {
            case INTSET -> integers.size();
            case LISTPACK -> listpack.size();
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
            default -> table().contains(member);
        };
    }

    /** Converts at once if {@code count} members that are about to be added, {@code first} among them, call for it. */
    public void expect(long count, Slice first) {
        if (slot.form() == TABLE) {
            return;
        }
        if (isIntSet() && integers.size() == 0 && (count > maxIntegers() || !Longs.isLong(first))) {
            toListpack();
        }
        if (count
                > (isIntSet()
                        ? maxIntegers()
                        : context.limits().setMaxListpackEntries.get())) {
            toTable();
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
            toTable();
        }
    }

    /** Returns whether {@code member} is new. It must not be on loan from this set. */
    public boolean add(Slice member) {
        return switch (slot.form()) {
            case INTSET -> addToIntegers(member);
            case LISTPACK -> addToListpack(member);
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
            default -> table().remove(member);
        };
    }

    /** Goes from a table back to a listpack if the members fit one. */
    public void packIfSmall() {
        if (slot.form() != TABLE
                || size() > context.limits().setMaxListpackEntries.get()) {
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

    private boolean addToIntegers(Slice member) {
        long number = Longs.parse(member);
        int size = integers.size();
        if (Longs.isValid(number, member)) {
            return size < maxIntegers()
                    ? integers.add(number)
                    : !integers.contains(number) && toTable().add(member);
        }
        int longest = size == 0 ? 0 : Math.max(Longs.length(integers.get(0)), Longs.length(integers.get(size - 1)));
        if (!suitsListpack(size + 1L, Math.max(longest, member.length()), (long) size * longest + member.length())) {
            return toTable().add(member);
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
            return toTable().add(member);
        }
        listpack.append(member);
        return true;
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

    private MemberTable toTable() {
        MemberTable table = new MemberTable(context.hasher());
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
