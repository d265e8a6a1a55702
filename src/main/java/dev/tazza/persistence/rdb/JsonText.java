package dev.tazza.persistence.rdb;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.json.JsonNode;
import dev.tazza.encoding.json.TextCursor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Writes the bare text of a document a step at a time, and then whatever closes it. */
public final class JsonText implements ValueCodec.Remainder {
    private final TextCursor cursor;
    private final Consumer<RdbOutput> close;
    private @Nullable Slice piece;

    public JsonText(JsonNode root, Consumer<RdbOutput> close) {
        this.close = close;
        cursor = new TextCursor(root);
        piece = cursor.next();
    }

    @Override
    public boolean writeMore(RdbOutput out) {
        while (piece != null) {
            int length = Math.min(piece.length(), RdbOutput.STEP_BYTES);
            out.writeRaw(piece.sub(0, length));
            piece = length < piece.length() ? piece.sub(length, piece.length()) : cursor.next();
            if (piece != null && out.isFull()) {
                return true;
            }
        }
        close.accept(out);
        return false;
    }
}
