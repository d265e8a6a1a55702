package dev.tazza.resp;

import dev.tazza.bytes.Doubles;
import dev.tazza.bytes.LittleEndian;
import dev.tazza.bytes.Longs;
import dev.tazza.bytes.ShortCopy;
import dev.tazza.bytes.Slice;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.UnpooledByteBufAllocator;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Writes replies by meaning, in the form that the client's protocol version gives each. A {@code String} stands for
 * bytes, one to a character, as {@link Slice#toString()} makes them.
 */
public final class ReplyWriter extends OutputBuffer {
    private static final int SMALL_BULK_BYTES = 4096;
    private static final byte[] OK = "+OK\r\n".getBytes(StandardCharsets.US_ASCII);

    private final byte[] scratch = new byte[Doubles.MAX_LENGTH];
    private boolean resp3;

    /** A writer on the heap, for replies that stay in the process. */
    public ReplyWriter() {
        this(new UnpooledByteBufAllocator(false)::buffer);
    }

    /** {@code allocator} gives an empty buffer of the capacity asked for. */
    public ReplyWriter(IntFunction<ByteBuf> allocator) {
        super(allocator);
    }

    /** For the few replies whose shape, and not only type, depends on the version. */
    public boolean isResp3() {
        return resp3;
    }

    public void useResp3(boolean use) {
        resp3 = use;
    }

    public void ok() {
        raw(OK, 0, OK.length);
    }

    public void simple(String text) {
        line('+', text);
    }

    /** Writes an error without counting it. Handlers throw {@link CommandError} instead. */
    public void error(String text) {
        line('-', text);
    }

    public void integer(long value) {
        header(':', value);
    }

    /** The integer 1 or 0, under either version. */
    public void integer(boolean value) {
        header(':', value ? 1 : 0);
    }

    public void bool(boolean value) {
        if (resp3) {
            line('#', value ? "t" : "f");
        } else {
            integer(value);
        }
    }

    public void bulk(Slice bytes) {
        bulk(bytes.array(), bytes.offset(), bytes.length());
    }

    public void bulk(String latin1) {
        bulk(Slice.of(latin1));
    }

    public void bulk(long number) {
        bulk(scratch, 0, Longs.print(number, scratch, 0));
    }

    public void bulk(byte[] array, int offset, int length) {
        header('$', length);
        if (length <= SMALL_BULK_BYTES) {
            reserve(length + 2);
            ShortCopy.copy(array, offset, staging, staged, length);
            endLine(staged + length);
        } else {
            raw(array, offset, length);
            reserve(2);
            endLine(staged);
        }
    }

    /** One string, of {@code length} bytes in all. */
    public void bulk(byte[][] parts, int length) {
        header('$', length);
        raw(parts, length);
        reserve(2);
        endLine(staged);
    }

    public void bulkOrNil(@Nullable Slice bytes) {
        if (bytes == null) {
            nil();
        } else {
            bulk(bytes);
        }
    }

    /** A missing string. */
    public void nil() {
        missing('$');
    }

    /** A missing array. */
    public void nilArray() {
        missing('*');
    }

    /** A double; a bulk string under RESP2. */
    public void real(double value) {
        int length = Doubles.print(value, scratch, 0);
        if (resp3) {
            reserve(length + 3);
            staging[staged] = ',';
            System.arraycopy(scratch, 0, staging, staged + 1, length);
            endLine(staged + 1 + length);
        } else {
            bulk(scratch, 0, length);
        }
    }

    /** A double that the caller has printed. */
    public void real(String printed) {
        lineOrBulk(',', printed);
    }

    public void bigNumber(String digits) {
        lineOrBulk('(', digits);
    }

    /** Text for people to read as it is. */
    public void verbatim(String text) {
        verbatim("txt", Slice.of(text));
    }

    public void verbatim(String format, Slice text) {
        if (!resp3) {
            bulk(text);
            return;
        }
        header('=', format.length() + 1L + text.length());
        raw(Slice.of(format + ":"));
        raw(text);
        reserve(2);
        endLine(staged);
    }

    public void array(long elements) {
        header('*', elements);
    }

    public void set(long elements) {
        header(resp3 ? '~' : '*', elements);
    }

    public void map(long pairs) {
        header(resp3 ? '%' : '*', resp3 ? pairs : 2 * pairs);
    }

    public void push(long elements) {
        header(resp3 ? '>' : '*', elements);
    }

    /** RESP3 only. */
    public void attributes(long pairs) {
        header('|', pairs);
    }

    /** One pair of a map. */
    public void field(String name, long integer) {
        bulk(name);
        integer(integer);
    }

    public void field(String name, String latin1) {
        field(name, Slice.of(latin1));
    }

    public void field(String name, Slice bytes) {
        bulk(name);
        bulk(bytes);
    }

    /** An array of bulk strings. */
    public void bulks(Collection<String> texts) {
        array(texts.size());
        texts.forEach(this::bulk);
    }

    /** Begins an aggregate whose size is not known yet. End it, innermost first, with the mark that this returns. */
    public long begin() {
        return length();
    }

    public void endArray(long mark, long elements) {
        insertHeader(mark, '*', elements);
    }

    /** Makes a bulk string of all that has been written {@link #raw} since the mark. */
    public void endBulk(long mark) {
        insertHeader(mark, '$', length() - mark);
        reserve(2);
        endLine(staged);
    }

    public void endSet(long mark, long elements) {
        insertHeader(mark, resp3 ? '~' : '*', elements);
    }

    public void endMap(long mark, long pairs) {
        insertHeader(mark, resp3 ? '%' : '*', resp3 ? pairs : 2 * pairs);
    }

    private void missing(char resp2Type) {
        if (resp3) {
            reserve(3);
            staging[staged] = '_';
            endLine(staged + 1);
        } else {
            header(resp2Type, -1);
        }
    }

    private void lineOrBulk(char resp3Type, String text) {
        if (resp3) {
            line(resp3Type, text);
        } else {
            bulk(text);
        }
    }

    /** Line breaks become spaces, so a client's words can never end a reply and begin another. */
    private void line(char type, String text) {
        reserve(1);
        staging[staged++] = (byte) type;
        for (int i = 0; i < text.length(); i++) {
            char character = text.charAt(i);
            reserve(1);
            staging[staged++] =
                    (byte) (character == '\r' || character == '\n' ? ' ' : character > 0xFF ? '?' : character);
        }
        reserve(2);
        endLine(staged);
    }

    private void header(char type, long value) {
        reserve(Headers.MAX_BYTES);
        staged = Headers.write(type, value, staging, staged);
    }

    private void insertHeader(long mark, char type, long value) {
        insert(mark, scratch, Headers.write(type, value, scratch, 0));
    }

    private void endLine(int at) {
        LittleEndian.putShort(staging, at, Headers.CRLF);
        staged = at + 2;
    }
}
