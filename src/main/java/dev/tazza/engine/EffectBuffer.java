package dev.tazza.engine;

import dev.tazza.bytes.Longs;
import dev.tazza.bytes.Slice;
import dev.tazza.encoding.Sds;
import dev.tazza.resp.Headers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Commands in protocol form. Small words are copied in. Large ones are only borrowed from the request that brought
 * them, and encoded as they are sent, so a write needs no memory beyond its request and its value to be propagated.
 *
 * <pre>
 * bytes  *5 $3 SET $1 k | $4 PXAT $13 1700000000000
 * loans                 ^ one word of 50 MiB, still in the read buffer
 * </pre>
 */
final class EffectBuffer {
    /** Fewer bytes than this are cheaper to copy than to keep track of. */
    static final int LOAN_BYTES = 64 << 10;

    private static final int KEPT_BYTES = 4 * LOAN_BYTES;
    private static final int CRLF_BYTES = 2;

    /** Words that belong after the first {@code position} bytes. */
    private record Loan(int position, List<Slice> words) {}

    private final List<Loan> loans = new ArrayList<>();
    private final byte[] line = new byte[Headers.MAX_BYTES];
    private final Slice lineEnd = Slice.of("\r\n");
    private final Slice piece = new Slice();
    private Sds bytes = new Sds();

    /** The bytes that have been copied in, and so the position of whatever comes next. */
    int length() {
        return bytes.length();
    }

    boolean hasLoans() {
        return !loans.isEmpty();
    }

    void beginCommand(int words) {
        int at = bytes.extend(Headers.MAX_BYTES);
        bytes.resize(Headers.write('*', words, bytes.array(), at));
    }

    void copy(Slice word) {
        int at = bytes.extend(Math.addExact(word.length(), Headers.MAX_BYTES + CRLF_BYTES));
        at = Headers.write('$', word.length(), bytes.array(), at);
        word.copyTo(bytes.array(), at);
        endWord(at + word.length());
    }

    void copy(long number) {
        int at = bytes.extend(Headers.MAX_BYTES + Longs.MAX_LENGTH + CRLF_BYTES);
        at = Headers.write('$', Longs.length(number), bytes.array(), at);
        endWord(Longs.print(number, bytes.array(), at));
    }

    /** Adds some of a call's words, which must not change until this is {@link #clear cleared}. */
    void copyOrBorrow(Slice[] words, int from, int to) {
        long total = 0;
        for (int i = from; i < to; i++) {
            total += words[i].length() + 2 * CRLF_BYTES;
        }
        if (total >= LOAN_BYTES) {
            loans.add(new Loan(length(), Arrays.asList(words).subList(from, to)));
            return;
        }
        for (int i = from; i < to; i++) {
            copy(words[i]);
        }
    }

    void append(EffectBuffer other) {
        for (int i = 0; i < other.loans.size(); i++) {
            Loan loan = other.loans.get(i);
            loans.add(new Loan(length() + loan.position, loan.words));
        }
        bytes.append(other.bytes.array(), 0, other.length());
    }

    /** Sends the commands between two {@link #length positions}. */
    void send(int start, int end, Journal.Sink sink) {
        int at = start;
        for (int i = 0; i < loans.size(); i++) {
            Loan loan = loans.get(i);
            // A command begins with its header, so a loan at the very start belongs to the command before.
            if (loan.position > start && loan.position <= end) {
                sink.append(piece.set(bytes.array(), at, loan.position - at));
                send(loan, sink);
                at = loan.position;
            }
        }
        sink.append(piece.set(bytes.array(), at, end - at));
    }

    void clear() {
        loans.clear();
        if (bytes.capacity() > KEPT_BYTES) {
            bytes = new Sds();
            piece.clear();
        }
        bytes.resize(0);
    }

    private void send(Loan loan, Journal.Sink sink) {
        for (Slice word : loan.words) {
            sink.append(piece.set(line, 0, Headers.write('$', word.length(), line, 0)));
            sink.append(word);
            sink.append(lineEnd);
        }
    }

    private void endWord(int at) {
        bytes.array()[at] = '\r';
        bytes.array()[at + 1] = '\n';
        bytes.resize(at + CRLF_BYTES);
    }
}
