package dev.tazza.resp;

import dev.tazza.bytes.Slice;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Decoded requests together with the bytes that they came in. Arguments are offsets into those bytes, so decoding
 * copies and allocates nothing. A batch passes whole from the decoder to the executor and back for reuse.
 */
public final class RequestBatch {
    private static final int REUSABLE_BYTES = 256 << 10;

    byte[] bytes;
    int filled;

    /** An offset and a length for each argument. */
    int[] spans = new int[16];

    int arguments;
    boolean unauthenticated;

    /** For each request, the index of its first argument; then the index after the last request's. */
    private int[] firstArgument = new int[8];

    /** For each request, the offset after its last byte. */
    private int[] ends = new int[8];

    private int requests;
    private @Nullable String error;

    RequestBatch(int capacity) {
        bytes = new byte[capacity];
    }

    public int requests() {
        return requests;
    }

    /** Zero for a blank line or an empty array, which get no reply. */
    public int argumentCount(int request) {
        return firstArgument[request + 1] - firstArgument[request];
    }

    public Slice argument(int request, int index, Slice into) {
        int span = 2 * (firstArgument[request] + index);
        return into.set(bytes, spans[span], spans[span + 1]);
    }

    /** Points the first of {@code into} at a request's arguments, and returns the length of the longest. */
    public int arguments(int request, Slice[] into) {
        int longest = 0;
        int end = 2 * firstArgument[request + 1];
        for (int span = 2 * firstArgument[request], i = 0; span != end; span += 2) {
            longest = Math.max(
                    longest, into[i++].set(bytes, spans[span], spans[span + 1]).length());
        }
        return longest;
    }

    /** Whether two requests both have an argument at {@code index}, and the same bytes in it. */
    public boolean haveSameArgument(int request, int other, int index, Slice scratch) {
        int span = 2 * (firstArgument[other] + index);
        return index < argumentCount(request)
                && index < argumentCount(other)
                && argument(request, index, scratch).matches(bytes, spans[span], spans[span + 1]);
    }

    /** The bytes of a request as they arrived; a replica passes them on. An inline request's are rearranged. */
    public Slice raw(int request, Slice into) {
        int start = request == 0 ? 0 : ends[request - 1];
        return into.set(bytes, start, ends[request] - start);
    }

    /** The protocol error that follows the last request and ends the connection, if any. */
    public @Nullable String error() {
        return error;
    }

    /** Whether it was decoded under the limits for a client that has yet to authenticate. */
    public boolean isUnauthenticated() {
        return unauthenticated;
    }

    /** The bytes that its requests came in. */
    public int length() {
        return decodedBytes();
    }

    public long memoryBytes() {
        return 128L + bytes.length + (long) Integer.BYTES * (spans.length + 2L * ends.length);
    }

    public boolean isWorthReusing() {
        return memoryBytes() <= REUSABLE_BYTES;
    }

    void fail(String message) {
        error = message;
    }

    void addArgument(int offset, int length) {
        if (2 * arguments == spans.length) {
            spans = Arrays.copyOf(spans, Math.multiplyExact(spans.length, 2));
        }
        spans[2 * arguments] = offset;
        spans[2 * arguments + 1] = length;
        arguments++;
    }

    void endRequest(int end) {
        if (requests + 1 == firstArgument.length) {
            firstArgument = Arrays.copyOf(firstArgument, firstArgument.length * 2);
            ends = Arrays.copyOf(ends, firstArgument.length);
        }
        ends[requests] = end;
        firstArgument[++requests] = arguments;
    }

    void dropUnfinishedRequest() {
        arguments = firstArgument[requests];
    }

    /** The offset after the last whole request. */
    int decodedBytes() {
        return requests == 0 ? 0 : ends[requests - 1];
    }

    /** Hands the unfinished request at the end to {@code next}, which is empty and large enough. */
    void moveTailTo(RequestBatch next) {
        int start = decodedBytes();
        next.filled = filled - start;
        System.arraycopy(bytes, start, next.bytes, 0, next.filled);
        for (int i = firstArgument[requests]; i < arguments; i++) {
            next.addArgument(spans[2 * i] - start, spans[2 * i + 1]);
        }
    }

    void reset() {
        filled = 0;
        arguments = 0;
        requests = 0;
    }
}
