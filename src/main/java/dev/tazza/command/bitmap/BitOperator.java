package dev.tazza.command.bitmap;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.Bitmap;
import dev.tazza.encoding.Bitmap.Operation;
import dev.tazza.resp.CommandError;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** What BITOP can do with its sources. One that is shorter than the result counts as padded with zeros. */
enum BitOperator {
    AND,
    OR,
    XOR,
    NOT,
    /** The bits of the first source that no other has. */
    DIFF,
    /** The bits of the others that the first lacks. */
    DIFF1,
    /** The bits of the first source that another has too. */
    ANDOR,
    /** The bits that exactly one source has. */
    ONE;

    static final List<BitOperator> ALL = List.of(values());

    private static final int BLOCK_BYTES = 16 * 1024;

    void checkSources(int count) {
        CommandError.refuseIf(this == NOT && count != 1, "BITOP NOT must be called with a single source key.");
        if ((this == DIFF || this == DIFF1 || this == ANDOR) && count < 2) {
            throw CommandError.of("BITOP " + this + " must be called with at least two source keys.");
        }
    }

    /** Fills {@code target}, which is all zeros and as long as the longest source. */
    void apply(Slice target, List<Slice> sources) {
        Slice first = sources.get(0);
        List<Slice> others = sources.subList(1, sources.size());
        switch (this) {
            case AND -> {
                int shortest = sources.stream().mapToInt(Slice::length).min().orElseThrow();
                Arrays.fill(target.array(), target.offset(), target.offset() + shortest, (byte) -1);
                combine(Operation.AND, target.sub(0, shortest), sources);
            }
            case OR -> combine(Operation.OR, target, sources);
            case XOR -> combine(Operation.XOR, target, sources);
            case NOT -> combine(Operation.NOT, target, sources);
            case DIFF -> {
                first.copyTo(target.array(), target.offset());
                combine(Operation.AND_NOT, target, others);
            }
            case DIFF1 -> {
                combine(Operation.OR, target, others);
                Bitmap.combine(Operation.AND_NOT, target, first);
            }
            case ANDOR -> {
                combine(Operation.OR, target.sub(0, first.length()), others);
                Bitmap.combine(Operation.AND, target, first);
            }
            case ONE -> keepUnique(target, sources);
        }
    }

    private static void combine(Operation operation, Slice target, List<Slice> sources) {
        sources.forEach(source -> Bitmap.combine(operation, target, source));
    }

    /** Goes a block at a time, so that its note of the bits seen so far stays small. */
    private static void keepUnique(Slice target, List<Slice> sources) {
        byte[] seenBytes = new byte[Math.min(target.length(), BLOCK_BYTES)];
        List<Slice> left = new ArrayList<>(sources);
        for (long start = 0; start < target.length(); start += BLOCK_BYTES) {
            int from = (int) start;
            left.removeIf(source -> source.length() <= from);
            Arrays.fill(seenBytes, (byte) 0);
            for (Slice source : left) {
                int to = from + Math.min(source.length() - from, BLOCK_BYTES);
                Bitmap.keepUnique(target.sub(from, to), seenBytes, source.sub(from, to));
            }
        }
    }
}
