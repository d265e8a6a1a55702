package dev.tazza.encoding.json;

import dev.tazza.bytes.Slice;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** Gives the text of a node piece by piece, so that a writer can stop and go on later. */
public final class TextCursor {
    private static final Slice PUNCTUATION = Slice.of("[]{},");
    private static final Slice OPEN_ARRAY = PUNCTUATION.sub(0, 1);
    private static final Slice CLOSE_ARRAY = PUNCTUATION.sub(1, 2);
    private static final Slice OPEN_OBJECT = PUNCTUATION.sub(2, 3);
    private static final Slice CLOSE_OBJECT = PUNCTUATION.sub(3, 4);
    private static final Slice COMMA = PUNCTUATION.sub(4, 5);

    private static final class Frame {
        final Branch branch;
        int part;
        boolean needsComma;

        Frame(Branch branch) {
            this.branch = branch;
        }
    }

    private final Deque<Frame> open = new ArrayDeque<>(4);
    private @Nullable JsonNode due;

    public TextCursor(JsonNode node) {
        due = node;
    }

    /** Null at the end. */
    public @Nullable Slice next() {
        if (due != null) {
            JsonNode node = due;
            due = null;
            return enter(node);
        }
        Frame frame = open.peek();
        if (frame == null) {
            return null;
        }
        while (frame.part < frame.branch.partCount()) {
            Slice text = frame.branch.textOfPart(frame.part);
            JsonNode node = frame.branch.nodeOfPart(frame.part);
            if (text == null && node == null) {
                frame.part++;
                continue;
            }
            frame.needsComma = !frame.needsComma;
            if (!frame.needsComma) {
                return COMMA;
            }
            frame.part++;
            due = node;
            return text != null ? text : next();
        }
        return open.pop().branch instanceof ArrayBranch ? CLOSE_ARRAY : CLOSE_OBJECT;
    }

    private Slice enter(JsonNode node) {
        if (node instanceof Leaf leaf) {
            return leaf.text();
        }
        open.push(new Frame((Branch) node));
        return node instanceof ArrayBranch ? OPEN_ARRAY : OPEN_OBJECT;
    }
}
