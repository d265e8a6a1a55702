package dev.tazza.command.json.path;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.json.JsonNode;
import dev.tazza.encoding.json.Leaf;
import dev.tazza.resp.CommandError;
import java.util.function.LongPredicate;

/**
 * Bounds what the paths of one command may cost. Descents and filters nest, and unions repeat, so a short path can ask
 * for work that is a high power of the document's size. Work is counted in steps of about the time to scan a byte.
 */
public final class Budget {
    /** The allowance of any command, and what each byte of a document adds to it. */
    private static final long BASE_STEPS = 100_000_000;

    private static final long STEPS_PER_BYTE = 256;

    private static final int STEPS_PER_VALUE = 32;
    /** A match, and its part of an edit. */
    private static final int BYTES_PER_MATCH = 256;

    private static final int MATCHES_PER_CHECK = 4096;

    private final LongPredicate fitsInMemory;
    private long stepsLeft;
    private long matchesHeld;

    public Budget(LongPredicate fitsInMemory) {
        this(BASE_STEPS, fitsInMemory);
    }

    private Budget(long steps, LongPredicate fitsInMemory) {
        this.fitsInMemory = fitsInMemory;
        stepsLeft = steps;
    }

    /** For a command that has already run elsewhere. */
    public static Budget unlimited() {
        return new Budget(Long.MAX_VALUE / 2, bytes -> true);
    }

    /** For a command that has made its change, and so may no longer fail. */
    public void lift() {
        stepsLeft = Long.MAX_VALUE / 2;
    }

    /** Adds the allowance for a document. */
    public void admit(JsonNode root) {
        stepsLeft += STEPS_PER_BYTE * root.textLength();
    }

    public void spend(long steps) {
        stepsLeft -= steps;
        if (stepsLeft < 0) {
            throw CommandError.of("JSON path needs more work than the limit for a document of this size");
        }
    }

    /** Pays for a look at the children of {@code node}, and for coming upon it. */
    public void visit(JsonNode node) {
        spend(STEPS_PER_VALUE + (node instanceof Leaf ? Math.min(node.textLength(), JsonNode.MAX_LEAF_BYTES) : 0));
    }

    void lookUp(JsonNode container, Slice name) {
        visit(container);
        spend(name.length());
    }

    public void requireMemory(long bytes) {
        if (!fitsInMemory.test(bytes)) {
            throw new CommandError("OOM not enough free memory for this JSON command");
        }
    }

    void holdMatch() {
        spend(STEPS_PER_VALUE);
        if (++matchesHeld % MATCHES_PER_CHECK == 0) {
            requireMemory(matchesHeld * BYTES_PER_MATCH);
        }
    }

    public void releaseMatches(int count) {
        matchesHeld -= count;
    }
}
