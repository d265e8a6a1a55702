package dev.tazza.keyspace;

import static java.util.Objects.requireNonNull;

import dev.tazza.bytes.LittleEndian;
import dev.tazza.bytes.Slice;
import dev.tazza.encoding.Sds;
import dev.tazza.encoding.Structure;
import dev.tazza.encoding.arena.Arena;
import dev.tazza.encoding.arena.LengthPrefixed;
import dev.tazza.encoding.dict.Dict;
import dev.tazza.value.Value;
import dev.tazza.value.ValueContext;
import dev.tazza.value.ValueSlot;
import dev.tazza.value.ValueType;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A cursor on one of a table's {@link Records records}, through which a value reads and resizes its bytes. It moves
 * the record when the cell no longer suits it, and keeps the indexes in step. Every method allocates before it alters
 * anything, so running out of memory leaves the record as it was.
 */
final class Entry implements ValueSlot {
    /** Whether the record was made in this command and no change to it has been reported yet. */
    boolean provisional;

    boolean writable;

    /** Where {@link KeySizes} counts the record. Good only while the cursor is writable. */
    int sizeBin;

    private final ValueContext context;
    private final @Nullable Value[] views = new Value[ValueType.ALL.size()];
    private final Slice key = new Slice();
    private KeyTable table;
    private long address;
    private int hash;
    private int start;
    private int cellBytes;
    private int valueStart;

    // Copies of what the record holds, since a command asks for these many times.
    private int flags;
    private int inlineLength;
    private @Nullable Structure external;

    Entry(KeyTable table, ValueContext context) {
        this.table = table;
        this.context = context;
    }

    Entry moveTo(KeyTable holder, long record, int keyHash) {
        if (table != holder) {
            table = holder;
        }
        locate(record);
        hash = keyHash;
        byte[] page = page();
        flags = page[start] & ~Records.MARK;
        valueStart = Records.valueStart(page, start);
        inlineLength = Records.length(page, start, cellBytes) - valueStart;
        if (isExternal()) {
            hold(table.structures.get(structureNumber()));
        }
        provisional = false;
        writable = false;
        return this;
    }

    /** Adds a record for a key that has none, with {@code valueBytes} of any content if so many fit inline. */
    Entry create(KeyTable holder, Slice newKey, int keyHash, int newFlags, int valueBytes) {
        int inlineBytes = valueBytes <= Records.MAX_INLINE_BYTES ? valueBytes : Integer.BYTES;
        long record = holder.arena.allocate(Records.KEY_OFFSET + LengthPrefixed.sizeOf(newKey.length()) + inlineBytes);
        byte[] page = holder.arena.page(record);
        int at = holder.arena.start(record);
        Records.length(
                page, at, holder.arena.capacity(record), Records.begin(page, at, newFlags, newKey) + inlineBytes);
        try {
            holder.keys.add(keyHash, record);
            if (holder.slots != null) {
                holder.slots.add(newKey, keyHash);
            }
        } catch (OutOfMemoryError e) {
            if (holder.keys.contains(keyHash, record)) {
                holder.keys.remove(keyHash, record);
            }
            holder.arena.free(record);
            throw e;
        }
        return moveTo(holder, record, keyHash);
    }

    /** Removes the record. The cursor is then on nothing. */
    void delete() {
        table.keys.remove(hash, address);
        if (table.slots != null) {
            table.slots.remove(key(), hash);
        }
        if (table.partlyExpiring.size() > 0) {
            table.partlyExpiring.remove(hash, address);
        }
        if (isExternal()) {
            dropStructure(structureNumber());
        }
        table.arena.free(address);
        address = Arena.NONE;
    }

    /** Takes the cursor off its record. */
    void leave() {
        address = Arena.NONE;
        provisional = false;
        writable = false;
    }

    /** Lets go of the table and the arrays that the views last looked at. */
    void forget(KeyTable placeholder) {
        table = placeholder;
        external = null;
        key.clear();
        Arrays.fill(views, null);
    }

    boolean exists() {
        return address != Arena.NONE;
    }

    boolean isAt(KeyTable holder, long record) {
        return address == record && table == holder;
    }

    KeyTable table() {
        return table;
    }

    long address() {
        return address;
    }

    Slice key() {
        return table.keys.keyAt(address, key);
    }

    int typeId() {
        return flags & Records.TYPE_MASK;
    }

    Value value() {
        Value view = views[typeId()];
        return view != null ? view : view(ValueType.ALL.get(typeId()));
    }

    @SuppressWarnings("unchecked") // Each view is filed under the id of its type.
    <V extends Value> V view(ValueType<V> type) {
        Value view = views[type.id()];
        if (view == null) {
            view = type.view(this, context);
            views[type.id()] = view;
        }
        return (V) view;
    }

    /** Zero or {@link Records#MARK}. A snapshot changes it without a cursor. */
    int mark() {
        return page()[start] & Records.MARK;
    }

    void setFlags(int mask, int bits) {
        if ((flags & mask) != bits) {
            flags = (flags & ~mask) | bits;
            page()[start] = (byte) (flags | mark());
        }
    }

    int access() {
        return Records.access(page(), start);
    }

    void access(int access) {
        Records.access(page(), start, access);
    }

    long expiresAtMillis() {
        return Records.expiresAtMillis(page(), start);
    }

    void expireAt(long millis) {
        int formerBytes = Records.expiryBytes(page(), start);
        int bytes = Records.expiryBytesFor(millis);
        if (bytes != formerBytes) {
            shiftValue(bytes - formerBytes);
            table.keys.setMark(hash, address, bytes > 0);
        } else if (bytes == 0) {
            return;
        }
        Records.expireAt(page(), start, millis);
    }

    /** Brings the table's count of memory, and its index of partly expiring values, up to date with this value. */
    void settle(Value value) {
        if (isExternal()) {
            table.structures.recount(structureNumber());
        }
        Dict index = table.partlyExpiring;
        if (value.hasExpiringParts()) {
            if (index.find(key(), hash) == Arena.NONE) {
                index.add(hash, address);
            }
        } else if (index.size() > 0) {
            index.remove(hash, address);
        }
    }

    /** The bytes that this key takes, with its value. */
    long memoryBytes() {
        return cellBytes + (isExternal() ? external().memoryBytes() : 0);
    }

    /** Makes this record's value that of {@code source}, sharing any structure with it. */
    void adopt(Value source) {
        ValueSlot from = source.slot();
        Structure structure = from instanceof Entry other && other.isExternal() ? other.external() : from.structure();
        if (structure != null) {
            store(structure);
        } else if (from.length() > Records.MAX_INLINE_BYTES && from.length() == from.array().length) {
            store(new Sds(from.array()));
        } else {
            reset(from.length());
            System.arraycopy(from.array(), from.offset(), array(), offset(), from.length());
        }
        setFlags(Records.TYPE_MASK, source.type().id());
        form(from.form());
    }

    @Override
    public int form() {
        return (flags & Records.FORM_MASK) >>> Records.FORM_SHIFT;
    }

    @Override
    public void form(int form) {
        setFlags(Records.FORM_MASK, form << Records.FORM_SHIFT);
    }

    @Override
    public byte[] array() {
        return isExternal() ? spilled().array() : page();
    }

    @Override
    public int offset() {
        return isExternal() ? 0 : start + valueStart;
    }

    @Override
    public int length() {
        return isExternal() ? spilled().length() : inlineLength;
    }

    @Override
    public void resize(int newLength) {
        if (isExternal()) {
            Sds bytes = spilled();
            if (newLength > Records.MAX_INLINE_BYTES / 2 || !moveInline(bytes, newLength)) {
                resizeSpilled(bytes, newLength);
            }
        } else if (newLength <= Records.MAX_INLINE_BYTES) {
            resizeInline(newLength, Math.min(newLength, inlineLength));
        } else {
            byte[] bytes = new byte[newLength];
            System.arraycopy(page(), offset(), bytes, 0, inlineLength);
            store(new Sds(bytes));
        }
    }

    @Override
    public void reset(int length) {
        if (isExternal() || length > Records.MAX_INLINE_BYTES) {
            resetExternal(length);
        } else if (length != inlineLength) {
            resizeInline(length, 0);
        }
    }

    @Override
    public @Nullable Structure structure() {
        Structure structure = isExternal() ? external() : null;
        return structure instanceof Sds ? null : structure;
    }

    @Override
    public void store(Structure structure) {
        if (isExternal()) {
            table.structures.replace(structureNumber(), structure);
        } else {
            int number = table.structures.add(structure);
            replaceInline(Integer.BYTES);
            LittleEndian.putInt(page(), start + valueStart, number);
            setFlags(Records.EXTERNAL, Records.EXTERNAL);
        }
        hold(structure);
    }

    /** Returns false, having changed nothing, if there is no memory for a larger cell. */
    private boolean moveInline(Sds bytes, int newLength) {
        try {
            reset(newLength);
        } catch (OutOfMemoryError e) {
            return false;
        }
        System.arraycopy(bytes.array(), 0, page(), offset(), Math.min(newLength, bytes.length()));
        return true;
    }

    /** A string may be appended to without end. A collection's bytes are bounded, so they keep little spare room. */
    private void resizeSpilled(Sds bytes, int newLength) {
        boolean string = typeId() == ValueType.STRING.id();
        if (!string && newLength > bytes.capacity()) {
            bytes.reserve(newLength + newLength / 16);
        }
        bytes.resize(newLength);
        if (newLength < bytes.capacity() / 4 * (string ? 1 : 3)) {
            bytes.trim();
        }
    }

    private void resetExternal(int length) {
        if (length <= Records.MAX_INLINE_BYTES) {
            replaceInline(length);
        } else if (isExternal()
                && external() instanceof Sds bytes
                && length <= bytes.capacity()
                && length >= bytes.capacity() - bytes.capacity() / 8) {
            bytes.resize(length);
        } else {
            store(new Sds(new byte[length]));
        }
    }

    private void replaceInline(int length) {
        int former = isExternal() ? structureNumber() : -1;
        resizeInline(length, 0);
        if (former >= 0) {
            dropStructure(former);
            setFlags(Records.EXTERNAL, 0);
        }
    }

    private void resizeInline(int length, int keptBytes) {
        fitCell(valueStart + length, keptBytes);
        Records.length(page(), start, cellBytes, valueStart + length);
        inlineLength = length;
    }

    /** Shrinking never fails, because an encoding has closed up its bytes by the time that it asks. */
    private void fitCell(int recordBytes, int keptValueBytes) {
        Arena arena = table.arena;
        if (arena.suits(address, recordBytes)) {
            return;
        }
        long moved;
        try {
            moved = arena.allocate(recordBytes);
        } catch (OutOfMemoryError e) {
            if (recordBytes > cellBytes) {
                throw e;
            }
            return;
        }
        System.arraycopy(page(), start, arena.page(moved), arena.start(moved), valueStart + keptValueBytes);
        table.repoint(hash, address, moved);
        arena.free(address);
        locate(moved);
    }

    private void locate(long record) {
        address = record;
        start = table.arena.start(record);
        cellBytes = table.arena.capacity(record);
    }

    private void shiftValue(int distance) {
        int length = inlineLength;
        if (distance > 0) {
            fitCell(valueStart + distance + length, length);
        }
        System.arraycopy(page(), start + valueStart, page(), start + valueStart + distance, length);
        valueStart += distance;
        Records.length(page(), start, cellBytes, valueStart + length);
    }

    private void dropStructure(int number) {
        table.structures.remove(number);
        external = null;
    }

    @SuppressWarnings("ReferenceEquality")
    private void hold(Structure structure) {
        // As in Slice, comparing is cheaper than the collector's barrier on a store.
        if (external != structure) {
            external = structure;
        }
    }

    private Sds spilled() {
        return (Sds) external();
    }

    Structure external() {
        return requireNonNull(external);
    }

    private int structureNumber() {
        return LittleEndian.getInt(page(), start + valueStart);
    }

    boolean isExternal() {
        return (flags & Records.EXTERNAL) != 0;
    }

    private byte[] page() {
        return table.arena.page(address);
    }
}
