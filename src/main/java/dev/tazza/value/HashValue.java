package dev.tazza.value;

import dev.tazza.bytes.Slice;
import dev.tazza.config.EncodingSettings;
import dev.tazza.encoding.Listpack;
import dev.tazza.encoding.Sds;
import dev.tazza.encoding.hash.Field;
import dev.tazza.encoding.hash.FieldListpack;
import dev.tazza.encoding.hash.FieldTable;
import dev.tazza.encoding.hash.Fields;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * A hash: a {@link FieldListpack} while it is small, timed once a field has been given an expiry, and then a {@link
 * FieldTable}. It never goes back. Removing the fields whose time has passed is the business of the keyspace.
 */
public final class HashValue extends Value implements Fields {
    private static final int PLAIN = 0;
    private static final int TIMED = 1;

    private final FieldListpack plain;
    private final FieldListpack timed;

    HashValue(ValueSlot slot, ValueContext context) {
        super(slot, context);
        plain = new FieldListpack(slot, false);
        timed = new FieldListpack(slot, true);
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
        return slot.structure() == null;
    }

    /** Whether the hash is in a form that has a place for expiries, be there any or not. */
    public boolean isTimed() {
        return slot.form() == TIMED;
    }

    @Override
    public void clear() {
        slot.reset(Listpack.EMPTY_BYTES);
        slot.form(PLAIN);
        plain.clear();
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
        if (isPacked() && !isTimed()) {
            Sds bytes = new Sds();
            FieldListpack widened = new FieldListpack(bytes, true);
            widened.clear();
            plain.forEach(field -> widened.add(field.name(), field.value(), Field.NO_EXPIRY));
            slot.assign(bytes.view(new Slice()));
        }
        slot.form(TIMED);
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
        if (!fits(name, value)) {
            return unpack(0).put(name, value, expiresAtMillis);
        }
        boolean added = listpack().put(name, value, expiresAtMillis);
        expect(listpack().size());
        return added;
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

    @Override
    public Supplier<Field> lottery(RandomGenerator random) {
        return fields().lottery(random);
    }

    private Fields fields() {
        return slot.structure() instanceof FieldTable table ? table : listpack();
    }

    private FieldListpack listpack() {
        return isTimed() ? timed : plain;
    }

    private boolean fits(Slice name, Slice value) {
        return Math.max(name.length(), value.length())
                        <= context.limits().hashMaxListpackValue.get()
                && (long) slot.length() + name.length() + value.length() <= Listpack.MAX_BYTES;
    }

    private FieldTable unpack(long expectedFields) {
        FieldTable table = new FieldTable(context.hasher());
        table.index().reserve(expectedFields);
        forEach(field -> table.put(field.name(), field.value(), field.expiresAtMillis()));
        slot.store(table);
        return table;
    }
}
