package dev.tazza.bytes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A longest common subsequence of two strings, by the bit-parallel method of Crochemore, Iliopoulos, Pinzon and Reid.
 *
 * <p>In the usual table, cell (i, j) is the answer for the first i bytes of one string and the first j of the other.
 * Along a row it rises by at most one, so a row is kept as a bit a column, clear where it rises, and follows from the
 * row above by one long addition. That is a 32nd of the memory, and 64 cells to a step.
 */
public final class CommonSubsequence {
    /** Bytes that follow one another in both strings. */
    public record Run(int firstStart, int secondStart, int length) {}

    private final Slice first;
    private final Slice second;
    private final int words;
    /** Rows 0 to the length of {@code first}, one after another. */
    private final long[] rows;

    /** The strings must stay as they are while this is in use. */
    public CommonSubsequence(Slice first, Slice second) {
        this.first = first;
        this.second = second;
        words = (int) (((long) second.length() + Long.SIZE - 1) / Long.SIZE);
        rows = new long[Math.multiplyExact(first.length() + 1, words)];
        Arrays.fill(rows, 0, words, -1L);
        long[][] placesOfByte = new long[1 << Byte.SIZE][];
        for (int i = 0; i < first.length(); i++) {
            int wanted = first.at(i);
            if (placesOfByte[wanted] == null) {
                placesOfByte[wanted] = placesInSecond(wanted);
            }
            fillRowBelow(i * words, placesOfByte[wanted]);
        }
    }

    public int length() {
        int rises = 0;
        for (int at = rows.length - words; at < rows.length; at++) {
            rises += Long.bitCount(~rows[at]);
        }
        return rises;
    }

    /** From the last to the first. Where several subsequences are longest, it is the one that Redis picks. */
    public List<Run> runs() {
        List<Run> runs = new ArrayList<>();
        int i = first.length();
        int j = second.length();
        while (i > 0 && j > 0) {
            int length = 0;
            for (; i > 0 && j > 0 && first.at(i - 1) == second.at(j - 1); i--, j--) {
                length++;
            }
            if (length > 0) {
                runs.add(new Run(i, j, length));
            } else if ((rows[i * words + (j - 1) / Long.SIZE] & 1L << (j - 1)) == 0) {
                i--;
            } else {
                j--;
            }
        }
        return runs;
    }

    public Slice text() {
        byte[] text = new byte[length()];
        int end = text.length;
        for (Run run : runs()) {
            end -= run.length();
            System.arraycopy(first.array(), first.offset() + run.firstStart(), text, end, run.length());
        }
        return Slice.of(text);
    }

    private long[] placesInSecond(int wanted) {
        long[] places = new long[words];
        for (int j = 0; j < second.length(); j++) {
            places[j / Long.SIZE] |= second.at(j) == wanted ? 1L << j : 0;
        }
        return places;
    }

    private void fillRowBelow(int start, long[] places) {
        long carry = 0;
        for (int word = 0; word < words; word++) {
            long above = rows[start + word];
            long matched = above & places[word];
            long sum = above + matched + carry;
            carry = (matched | (above & ~sum)) >>> (Long.SIZE - 1);
            rows[start + words + word] = sum | (above & ~matched);
        }
    }
}
