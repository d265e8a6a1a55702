package dev.tazza.value;

import dev.tazza.bytes.Slice;
import dev.tazza.config.EncodingSettings;
import dev.tazza.encoding.Listpack;
import dev.tazza.encoding.Part;
import dev.tazza.encoding.Sds;
import dev.tazza.encoding.block.Block;
import dev.tazza.encoding.hash.Field;
import dev.tazza.encoding.hash.FieldBlock;
import dev.tazza.encoding.hash.FieldListpack;
import dev.tazza.encoding.hash.FieldTable;
import dev.tazza.encoding.hash.Fields;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * A hash: a {@link FieldListpack} while it is small, then a {@link FieldBlock} while that has room, and then a {@link
 * FieldTable}. Clients see the last two as one encoding. Each form is timed once a field has been given an expiry, and a
 * hash never goes back. Removing the fields whose time has passed is the business of the keyspace.
 */
public final class HashValue extends Value implements Fields {
    private static final int PLAIN = 0;

    // The two bits of the form.
    private static final int TIMED = 1;
    private static final int UNPACKED = 2;

    private final FieldListpack plain;
    private final FieldListpack timed;
    private final FieldBlock plainBlock;
    private final FieldBlock timedBlock;

    HashValue(ValueSlot slot, ValueContext context) {
        super(slot, context);
        plain = new FieldListpack(slot, false);
        timed = new FieldListpack(slot, true);
        plainBlock = new FieldBlock(slot, false, context.hasher());
        timedBlock = new FieldBlock(slot, true, context.hasher());
    }

    @Override
    public ValueType<HashValue> type() {
        return ValueType.HASH;
    }

    @Override
    public String encodingName() {
        return !isPacked() ? "hashtable" : isTimed() ? "listpackex" : "listpack";
    }

    /** Whether the slot's bytes are a listpack. */
    public boolean isPacked() {
        return (slot.form() & UNPACKED) == 0;
    }

    /** Whether the hash is in a form that has a place for expiries, be there any or not. */
    public boolean isTimed() {
        return (slot.form() & TIMED) != 0;
    }

    @Override
    public void clear() {
        slot.reset(Listpack.EMPTY_BYTES);
        slot.form(PLAIN);
        plain.clear();
    }

    @Override
    public long countedSize() {
        return size();
    }

    @Override
    public boolean isExhausted() {
        return size() == 0;
    }

    @Override
    public boolean hasExpiringParts() {
        return nextToExpire() != null;
    }

    /** Leaves the listpack at once if {@code fields} that are about to be put are too many for one. */
    public void expect(long fields) {
        expect(fields, 0);
    }

    /** As {@link #expect(long)}, or if a name or value of {@code longestBytes} is too long for one. */
    public void expect(long fields, int longestBytes) {
        EncodingSettings limits = context.limits();
        if (isPacked()
                && (fields > limits.hashMaxListpackEntries.get() || longestBytes > limits.hashMaxListpackValue.get())) {
            unpack(fields);
        }
    }

    /** Takes the timed form, ahead of the first expiry. */
    public void allowExpiry() {
        if (isTimed()) {
            return;
        }
        if (isPacked()) {
            Sds bytes = new Sds();
            FieldListpack widened = new FieldListpack(bytes, true);
            widened.clear();
            plain.forEach(field -> widened.add(field.name(), field.value(), Field.NO_EXPIRY));
            slot.assign(bytes.view(new Slice()));
        } else if (slot.structure() == null && !toBlock(true)) {
            toTable(0);
        }
        slot.form(slot.form() | TIMED);
    }

    @Override
    public int size() {
        return fields().size();
    }

    @Override
    public @Nullable Field get(Slice name) {
        return fields().get(name);
    }

    /** The field, unless it expired before {@code nowMillis}. */
    public @Nullable Field get(Slice name, long nowMillis) {
        Field field = get(name);
        return field == null || field.expiresAtMillis() < nowMillis ? null : field;
    }

    @Override
    public boolean put(Slice name, Slice value, long expiresAtMillis) {
        if (expiresAtMillis != Field.NO_EXPIRY) {
            allowExpiry();
        }
        if (slot.structure() instanceof FieldTable table) {
            return table.put(name, value, expiresAtMillis);
        }
        if (!isPacked()) {
            return (block().hasRoomFor(name, value) ? block() : toTable(0)).put(name, value, expiresAtMillis);
        }
        if (!fits(name, value)) {
            unpack(0);
            return put(name, value, expiresAtMillis);
        }
        boolean added = listpack().put(name, value, expiresAtMillis);
        expect(listpack().size());
        return added;
    }

    /** As {@link #put}, keeping the expiry of the field that the last call on this hash has {@code found}, if it has. */
    public void update(@Nullable Field found, Slice name, Slice value) {
        if (found != null && isPacked() && fits(name, value)) {
            listpack().replaceFound(value);
            expect(listpack().size());
        } else {
            put(name, value, found == null ? Field.NO_EXPIRY : found.expiresAtMillis());
        }
    }

    @Override
    public void expireAt(Slice name, long millis) {
        allowExpiry();
        fields().expireAt(name, millis);
    }

    @Override
    public boolean remove(Slice name) {
        return fields().remove(name);
    }

    @Override
    public @Nullable Field nextToExpire() {
        return isTimed() ? fields().nextToExpire() : null;
    }

    @Override
    public void forEach(Consumer<Field> visitor) {
        fields().forEach(visitor);
    }

    @Override
    public long scan(long cursor, Consumer<Field> visitor) {
        return fields().scan(cursor, visitor);
    }

    /** As {@link #scan}, but only a listpack shows everything in one step, and the hash may change its form meanwhile. */
    public long scanFinely(long cursor, Consumer<Field> visitor) {
        return fields() instanceof FieldBlock block
                ? block.scanFinely(cursor, visitor)
                : scan(Block.cursorForDict(cursor), visitor);
    }

    @Override
    public Supplier<Field> lottery(RandomGenerator random) {
        return fields().lottery(random);
    }

    /** The parts of the slot's bytes, with up to {@code count} fields from the {@code first}. The slot must hold bytes. */
    public List<Part> describe(int first, int count) {
        int width = isTimed() ? 3 : 2;
        return isPacked()
                ? new Listpack(slot).describe((long) first * width, count * width)
                : block().describe(first, count);
    }

    private Fields fields() {
        return isPacked() ? listpack() : slot.structure() instanceof FieldTable table ? table : block();
    }

    private FieldBlock block() {
        return isTimed() ? timedBlock : plainBlock;
    }

    private FieldListpack listpack() {
        return isTimed() ? timed : plain;
    }

    private boolean fits(Slice name, Slice value) {
        return Math.max(name.length(), value.length())
                        <= context.limits().hashMaxListpackValue.get()
                && (long) slot.length() + name.length() + value.length() <= Listpack.MAX_BYTES;
    }

    private void unpack(long expectedFields) {
        if (expectedFields > Block.MAX_ENTRIES || !toBlock(isTimed())) {
            toTable(expectedFields);
        }
    }

    /** Returns whether the fields fit a block. If not, nothing has changed. */
    private boolean toBlock(boolean withExpiries) {
        Sds bytes = new Sds();
        FieldBlock built = new FieldBlock(bytes, withExpiries, context.hasher());
        built.clear();
        forEach(field -> {
            if (built.hasRoomFor(field.name(), field.value())) {
                built.put(field.name(), field.value(), field.expiresAtMillis());
            }
        });
        if (built.size() < size()) {
            return false;
        }
        slot.storeCopy(bytes.view(new Slice()));
        slot.form(withExpiries ? UNPACKED | TIMED : UNPACKED);
        return true;
    }

    private FieldTable toTable(long expectedFields) {
        FieldTable table = new FieldTable(context.hasher());
        table.index().reserve(Math.max(expectedFields, size()));
        forEach(field -> table.put(field.name(), field.value(), field.expiresAtMillis()));
        slot.store(table);
        slot.form(slot.form() | UNPACKED);
        return table;
    }
}
