package dev.tazza.value;

import dev.tazza.bytes.LittleEndian;
import dev.tazza.bytes.Longs;
import dev.tazza.bytes.Slice;
import dev.tazza.encoding.ChunkedBytes;
import dev.tazza.encoding.Region;
import dev.tazza.resp.ReplyWriter;
import java.util.Arrays;
import java.util.Objects;

/**
 * A string. A canonical integer is kept as eight bytes ({@code int}); other text as it is, called {@code embstr}
 * while it is at most 44 bytes and has only ever been set whole, and {@code raw} otherwise.
 *
 * <p>A long string is set as {@link ChunkedBytes}, and stays so while it is only set, measured, sent or saved. The
 * first command that looks inside joins it for good.
 */
public final class StringValue extends Value {
    private static final int EMBSTR = 0;
    private static final int INT = 1;
    private static final int RAW = 2;
    private static final int CHUNKED = 3;
    private static final int MAX_EMBSTR_BYTES = 44;

    private final Slice view = new Slice();
    private final byte[] digits = new byte[Longs.MAX_LENGTH];

    StringValue(ValueSlot slot, ValueContext context) {
        super(slot, context);
    }

    @Override
    public ValueType<StringValue> type() {
        return ValueType.STRING;
    }

    @Override
    public String encodingName() {
        return switch (slot.form()) {
            case INT -> "int";
            case EMBSTR -> "embstr";
            default -> "raw";
        };
    }

    @Override
    public void clear() {
        slot.reset(0);
        slot.form(EMBSTR);
    }

    @Override
    public long countedSize() {
        return length();
    }

    @Override
    public boolean isExhausted() {
        return false;
    }

    /** The bytes that {@link #set(Slice)} keeps for {@code text}, so that a new record can be cut to fit. */
    public static int storedLength(Slice text) {
        return Longs.isLong(text) ? Long.BYTES : text.length();
    }

    public boolean isInteger() {
        return slot.form() == INT;
    }

    /** The number, when {@link #isInteger()}. */
    public long integer() {
        return LittleEndian.getLong(slot.array(), slot.offset());
    }

    public int length() {
        return switch (slot.form()) {
            case INT -> Longs.length(integer());
            case CHUNKED -> chunked().length();
            default -> slot.length();
        };
    }

    public Slice bytes() {
        join();
        return isInteger() ? view.set(digits, 0, Longs.print(integer(), digits, 0)) : slot.view(view);
    }

    /** A copy of the bytes from {@code from} up to {@code to}. Unlike {@link #bytes()}, this leaves chunks as they are. */
    public Slice copyRange(int from, int to) {
        return slot.form() == CHUNKED
                ? chunked().copyRange(from, to)
                : bytes().sub(from, to).copy();
    }

    public void writeTo(ReplyWriter reply) {
        switch (slot.form()) {
            case INT -> reply.bulk(integer());
            case CHUNKED -> reply.bulk(chunked().chunks(), chunked().length());
            default -> reply.bulk(slot.array(), slot.offset(), slot.length());
        }
    }

    public void set(Slice text) {
        long number = Longs.parse(text);
        if (Longs.isValid(number, text)) {
            set(number);
        } else {
            setText(text);
        }
    }

    public void set(long number) {
        slot.reset(Long.BYTES);
        LittleEndian.putLong(slot.array(), slot.offset(), number);
        slot.form(INT);
    }

    /** Sets the text without trying it as an integer. */
    public void setText(Slice text) {
        if (ChunkedBytes.suits(text.length())) {
            setChunked(text);
            return;
        }
        slot.reset(text.length());
        text.copyTo(slot.array(), slot.offset());
        slot.form(text.length() <= MAX_EMBSTR_BYTES ? EMBSTR : RAW);
    }

    /** The bytes for editing in place, padded with zeros to at least {@code minLength}. The string becomes raw. */
    public Region edit(int minLength) {
        join();
        if (slot.form() == RAW && minLength <= slot.length()) {
            return slot;
        }
        Slice number = isInteger() ? bytes() : null;
        int length = length();
        slot.resize(Math.max(length, minLength));
        if (number != null) {
            number.copyTo(slot.array(), slot.offset());
        }
        Arrays.fill(slot.array(), slot.offset() + length, slot.offset() + slot.length(), (byte) 0);
        slot.form(RAW);
        return slot;
    }

    /** As {@link #edit}, for an editor that keeps to this length. */
    public Slice editBytes(int minLength) {
        return edit(minLength).view(view);
    }

    private void setChunked(Slice text) {
        if (slot.structure() instanceof ChunkedBytes former && former.length() == text.length()) {
            former.overwrite(text);
        } else {
            slot.store(new ChunkedBytes(text));
        }
        slot.form(CHUNKED);
    }

    private void join() {
        if (slot.form() == CHUNKED) {
            slot.store(chunked().join());
            slot.form(RAW);
        }
    }

    private ChunkedBytes chunked() {
        return (ChunkedBytes) Objects.requireNonNull(slot.structure());
    }
}
