package dev.tazza.fuzz;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.testing.Reply;
import java.util.regex.Pattern;

/** What has to hold for any reply, whatever was asked. */
public final class Replies {
    private static final Pattern REAL = Pattern.compile("-?(inf|nan|[0-9]+(\\.[0-9]+)?(e[-+]?[0-9]+)?)");

    private Replies() {}

    /** Fails on an internal error, on a lack of heap, and on a scalar that the protocol does not allow. */
    public static Reply checked(Reply reply) {
        if (reply.items() != null) {
            reply.items().forEach(Replies::checked);
            return reply;
        }
        String text = reply.text();
        boolean sound = switch (reply.type()) {
            case '-' -> !text.contains("\r") && !text.contains("internal error") && !text.startsWith("OOM not enough");
            case '+' -> !text.contains("\r");
            case ':' -> text.matches("-?[0-9]{1,19}");
            case ',' -> REAL.matcher(text).matches();
            default -> "$*=_#(".indexOf(reply.type()) >= 0;
        };
        assertTrue(sound, reply::toString);
        return reply;
    }
}
