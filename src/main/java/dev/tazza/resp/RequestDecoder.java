package dev.tazza.resp;

import dev.tazza.bytes.LittleEndian;
import dev.tazza.bytes.Longs;
import dev.tazza.bytes.Slice;
import dev.tazza.bytes.Words;
import io.netty.buffer.ByteBuf;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Turns a connection's bytes, split anywhere, into {@link RequestBatch batches}: arrays of bulk strings, and inline
 * commands. Memory follows the bytes that have arrived, never a declared length, and no payload is scanned.
 */
public final class RequestDecoder {
    /** The longest inline command, or header line. */
    public static final int MAX_LINE_BYTES = 64 << 10;

    private static final int MAX_ARGUMENTS_BEFORE_AUTH = 10;
    private static final int MAX_BULK_BYTES_BEFORE_AUTH = 16 << 10;
    private static final int MAX_BUFFER_BYTES = Integer.MAX_VALUE - 8;
    private static final int MIN_BUFFER_BYTES = 128;
    private static final int SHORT_HEADER_BYTES = 6;
    private static final int UNKNOWN = -1;

    private final AtomicReference<@Nullable RequestBatch> spare = new AtomicReference<>();
    private @Nullable RequestBatch batch;
    private int position;
    private int argumentsLeft;
    private int bulkLength = UNKNOWN;
    private int lineBytesSearched;
    private long headerValue;
    private int lastRequestBytes;
    private boolean failed;

    /** Bytes received but not yet part of a batch that was handed out. */
    public int pendingBytes() {
        return batch == null ? 0 : batch.filled;
    }

    /** Heap held for input that is not yet part of a batch that was handed out. */
    public long memoryBytes() {
        return batch == null ? 0 : batch.memoryBytes();
    }

    /** The likely length of the request that is arriving, going by its headers so far and by the one before it. */
    public int expectedRequestBytes() {
        return Math.max(bulkLength, lastRequestBytes);
    }

    public void append(ByteBuf input) {
        int count = input.readableBytes();
        if (failed || count == 0) {
            return;
        }
        RequestBatch target = batch;
        if (target == null) {
            target = emptyBatch(count);
            batch = target;
        }
        long needed = (long) target.filled + count;
        if (needed > target.bytes.length) {
            // Doubling stops at the end of a large argument, with room for what usually follows it.
            long argumentEnd =
                    bulkLength > MAX_LINE_BYTES ? (long) position + bulkLength + MAX_LINE_BYTES : MAX_BUFFER_BYTES;
            long doubled = Math.min(2L * target.bytes.length, Math.max(argumentEnd, 2L * position));
            if (needed > MAX_BUFFER_BYTES) {
                throw new OutOfMemoryError("A request cannot exceed 2 GiB");
            }
            target.bytes = Arrays.copyOf(target.bytes, (int) Math.max(needed, Math.min(doubled, MAX_BUFFER_BYTES)));
        }
        input.getBytes(input.readerIndex(), target.bytes, target.filled, count);
        target.filled += count;
    }

    /**
     * The requests that are complete, or null if there are none. Before authentication frames must be small. A
     * large one is put off while requests before it have yet to run, since one of those may be the AUTH that allows it.
     */
    public @Nullable RequestBatch decode(long maxBulkBytes, boolean authenticated) {
        RequestBatch decoded = batch;
        if (decoded == null) {
            return null;
        }
        boolean more = true;
        while (more && position < decoded.filled) {
            more = (authenticated && decodeUsualRequest(decoded, maxBulkBytes))
                    || decodeRequest(decoded, maxBulkBytes, authenticated);
        }
        if (decoded.requests() == 0 && !failed) {
            return null;
        }
        decoded.unauthenticated = !authenticated;
        lastRequestBytes = decoded.decodedBytes() / Math.max(1, decoded.requests());
        int tailBytes = decoded.filled - decoded.decodedBytes();
        position -= decoded.decodedBytes();
        batch = null;
        if (tailBytes > 0 && !failed) {
            batch = emptyBatch(tailBytes);
            decoded.moveTailTo(batch);
        }
        return decoded;
    }

    /** Takes back a batch that has been executed. Any thread may call this. */
    public void recycle(RequestBatch executed) {
        if (executed.isWorthReusing() && executed.error() == null) {
            executed.reset();
            spare.setRelease(executed);
        }
    }

    /** Drops the buffer that is kept for reuse. Any thread may call this. */
    public void releaseSpare() {
        spare.set(null);
    }

    /** Drops all input, now and from now on. */
    public void discard() {
        failed = true;
        batch = null;
    }

    private RequestBatch emptyBatch(int capacity) {
        RequestBatch reused = spare.getAndSet(null);
        if (reused == null) {
            return new RequestBatch(Math.max(capacity, MIN_BUFFER_BYTES));
        }
        if (reused.bytes.length < capacity) {
            reused.bytes = new byte[capacity + capacity / 4];
        }
        return reused;
    }

    /**
     * The short way, for a request that has arrived whole and has at most three digits in each header, as nearly all do.
     * It keeps its place in locals, and leaves anything else untouched for {@link #decodeRequest}.
     */
    private boolean decodeUsualRequest(RequestBatch into, long maxBulkBytes) {
        byte[] bytes = into.bytes;
        int filled = into.filled;
        int header = argumentsLeft == 0 && lineBytesSearched == 0 ? shortHeader('*', bytes, position, filled) : 0;
        if (header == 0) {
            return false;
        }
        int at = position + (header & 0xFF);
        int span = 2 * into.arguments;
        int end = span + 2 * (header >>> Byte.SIZE);
        int[] spans = into.spans;
        if (end > spans.length) {
            return false;
        }
        for (; span < end; span += 2) {
            header = shortHeader('$', bytes, at, filled);
            int length = header >>> Byte.SIZE;
            at += header & 0xFF;
            if (header == 0 || filled - at - 2 < length || length > maxBulkBytes) {
                return false;
            }
            spans[span] = at;
            spans[span + 1] = length;
            at += length + 2;
        }
        into.arguments = end / 2;
        into.endRequest(at);
        position = at;
        return true;
    }

    /** For a line of this type with a number from 1 to 999: that number, above a byte with the line's length. Else 0. */
    private static int shortHeader(char type, byte[] bytes, int at, int filled) {
        if (filled - at < SHORT_HEADER_BYTES) {
            return 0;
        }
        int line = LittleEndian.getInt(bytes, at);
        int first = (line >>> 8 & 0xFF) - '0';
        int second = (line >>> 16 & 0xFF) - '0';
        int third = (line >>> 24) - '0';
        if ((line & 0xFF) != type || first < 1 || first > 9) {
            return 0;
        }
        if (second == '\r' - '0') {
            return first << Byte.SIZE | 4;
        }
        if (second < 0 || second > 9) {
            return 0;
        }
        if (third == '\r' - '0') {
            return (first * 10 + second) << Byte.SIZE | 5;
        }
        boolean whole = third >= 0 && third <= 9 && bytes[at + 4] == '\r';
        return whole ? (first * 100 + second * 10 + third) << Byte.SIZE | SHORT_HEADER_BYTES : 0;
    }

    /** Returns whether a request was completed. */
    private boolean decodeRequest(RequestBatch into, long maxBulkBytes, boolean authenticated) {
        if (argumentsLeft == 0) {
            if (into.bytes[position] != '*') {
                return decodeInline(into);
            }
            if (!readHeader(into, "too big mbulk count string")) {
                return false;
            }
            if (headerValue == Longs.INVALID || headerValue > Integer.MAX_VALUE) {
                return fail(into, "invalid multibulk length");
            }
            if (!authenticated && headerValue > MAX_ARGUMENTS_BEFORE_AUTH) {
                return putOffOrFail(into, "unauthenticated multibulk length");
            }
            argumentsLeft = (int) Math.max(headerValue, 0);
        }
        for (; argumentsLeft > 0; argumentsLeft--) {
            if (bulkLength == UNKNOWN && !readBulkHeader(into, maxBulkBytes, authenticated)) {
                return false;
            }
            if (into.filled - position - 2 < bulkLength) {
                return false;
            }
            into.addArgument(position, bulkLength);
            position += bulkLength + 2;
            bulkLength = UNKNOWN;
        }
        into.endRequest(position);
        return true;
    }

    private boolean readBulkHeader(RequestBatch into, long maxBulkBytes, boolean authenticated) {
        int start = position;
        if (!readHeader(into, "too big bulk count string")) {
            return false;
        }
        if (into.bytes[start] != '$') {
            return fail(into, "expected '$', got '" + (char) (into.bytes[start] & 0xFF) + "'");
        }
        if (headerValue < 0 || headerValue > Math.min(maxBulkBytes, MAX_BUFFER_BYTES)) {
            return fail(into, "invalid bulk length");
        }
        if (!authenticated && headerValue > MAX_BULK_BYTES_BEFORE_AUTH) {
            return putOffOrFail(into, "unauthenticated bulk length");
        }
        bulkLength = (int) headerValue;
        return true;
    }

    /** Reads a type byte, a number and CRLF into {@link #headerValue}. Returns whether the line was whole. */
    private boolean readHeader(RequestBatch into, String tooLong) {
        byte[] bytes = into.bytes;
        int start = position;
        int end = findLineEnd(into, '\r', into.filled - 1, tooLong);
        if (end == UNKNOWN) {
            return false;
        }
        headerValue = Longs.parse(bytes, start + 1, Math.max(0, end - start - 1));
        position = end + 2;
        return true;
    }

    private boolean decodeInline(RequestBatch into) {
        int end = findLineEnd(into, '\n', into.filled, "too big inline request");
        if (end == UNKNOWN) {
            return false;
        }
        int length = end > position && into.bytes[end - 1] == '\r' ? end - position - 1 : end - position;
        List<Slice> words = Words.split(new Slice().set(into.bytes, position, length));
        if (words == null) {
            return fail(into, "unbalanced quotes in request");
        }
        // Unquoting only shortens a word, so the words fit where the line was.
        for (Slice word : words) {
            word.copyTo(into.bytes, position);
            into.addArgument(position, word.length());
            position += word.length();
        }
        position = end + 1;
        into.endRequest(position);
        return true;
    }

    /** Searches on from where the last attempt stopped, so a line that trickles in is still read once. */
    private int findLineEnd(RequestBatch in, char terminator, int limit, String tooLong) {
        int stop = (int) Math.min(limit, (long) position + MAX_LINE_BYTES + 1);
        for (int at = position + lineBytesSearched; at < stop; at++) {
            if (in.bytes[at] == terminator) {
                lineBytesSearched = 0;
                return at;
            }
        }
        lineBytesSearched = Math.max(0, stop - position);
        if (lineBytesSearched > MAX_LINE_BYTES) {
            fail(in, tooLong);
        }
        return UNKNOWN;
    }

    private boolean putOffOrFail(RequestBatch in, String cause) {
        if (in.requests() == 0) {
            return fail(in, cause);
        }
        in.dropUnfinishedRequest();
        position = in.decodedBytes();
        argumentsLeft = 0;
        return false;
    }

    private boolean fail(RequestBatch in, String cause) {
        in.fail("ERR Protocol error: " + cause);
        failed = true;
        return false;
    }
}
