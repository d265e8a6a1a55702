package dev.tazza.command.json;

import dev.tazza.bytes.Slice;
import java.util.function.Consumer;

/** The white space that JSON.GET was asked for: for each level, at the end of a line, and after a colon. */
record Layout(Slice indent, Slice newline, Slice space) {
    static final Layout COMPACT = new Layout(Slice.of(""), Slice.of(""), Slice.of(""));

    boolean isCompact() {
        return indent.isEmpty() && newline.isEmpty() && space.isEmpty();
    }

    /** Takes canonical text in pieces that end outside strings, and passes it on with the white space. */
    Consumer<Slice> formatting(Consumer<Slice> out) {
        return isCompact() ? out : new Formatter(this, out);
    }

    private static final class Formatter implements Consumer<Slice> {
        private final Layout layout;
        private final Consumer<Slice> out;
        private int level;
        private int previous;

        Formatter(Layout layout, Consumer<Slice> out) {
            this.layout = layout;
            this.out = out;
        }

        @Override
        public void accept(Slice piece) {
            int written = 0;
            for (int at = 0; at < piece.length(); at++) {
                int next = piece.at(at);
                boolean opened = previous == '[' || previous == '{';
                boolean closes = next == ']' || next == '}';
                level += (opened ? 1 : 0) - (closes ? 1 : 0);
                if (opened != closes || previous == ',' || previous == ':') {
                    out.accept(piece.sub(written, at));
                    written = at;
                    writeWhiteSpace();
                }
                if (next == '"') {
                    for (at++; piece.at(at) != '"'; at++) {
                        at += piece.at(at) == '\\' ? 1 : 0;
                    }
                }
                previous = next;
            }
            out.accept(piece.sub(written, piece.length()));
        }

        private void writeWhiteSpace() {
            out.accept(previous == ':' ? layout.space : layout.newline);
            for (int i = 0; i < level && previous != ':' && !layout.indent.isEmpty(); i++) {
                out.accept(layout.indent);
            }
        }
    }
}
