package dev.tazza.engine.access;

import dev.tazza.acl.DenialLog.Reason;
import dev.tazza.acl.Selector;
import dev.tazza.acl.User;
import dev.tazza.bytes.Slice;
import dev.tazza.engine.Call;
import dev.tazza.engine.Command;
import dev.tazza.engine.Flag;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/** Judges calls by a user's rules. It logs nothing and throws nothing. */
public final class Permissions {
    /** Why a call may not run. {@code index} is the argument at fault, or 0 for the command. */
    public record Refusal(Reason reason, int index) {
        /** What ACL LOG names. */
        public Slice object(Call call) {
            return index == 0 ? Slice.of(call.command().name()) : call.arg(index);
        }

        /** In full, naming the database, key or channel. */
        public String explain(User user, Call call) {
            String object = switch (reason) {
                case COMMAND -> "run the '" + call.command().name() + "' command";
                case DATABASE -> "access database " + object(call);
                default -> "access the '" + object(call) + (reason == Reason.KEY ? "' key" : "' channel");
            };
            return "User " + user.name() + " has no permissions to " + object;
        }
    }

    private static final Refusal OF_COMMAND = new Refusal(Reason.COMMAND, 0);
    private static final Comparator<Refusal> FURTHEST =
            Comparator.comparing(Refusal::reason).thenComparingInt(Refusal::index);

    private Permissions() {}

    /** Whether the call's client may run it. */
    public static boolean permit(Call call) {
        User user = call.client().user();
        return user == null || refusal(user, call) == null;
    }

    /** Whether the call may go on to read keys that are not among its arguments, as the patterns of SORT do. */
    public static boolean permitReadingEveryKey(Call call) {
        User user = call.client().user();
        return user == null
                || user.rules().selectors().stream()
                        .anyMatch(selector ->
                                selector.readsEveryKey() && refusal(selector, call, new KeyUses(call)) == null);
    }

    /** Null if some selector of the user allows the whole call. */
    public static @Nullable Refusal refusal(User user, Call call) {
        if (user.rules().allowsEverything()) {
            return null;
        }
        Refusal furthest = null;
        KeyUses keys = new KeyUses(call);
        for (Selector selector : user.rules().selectors()) {
            Refusal refusal = refusal(selector, call, keys);
            if (refusal == null) {
                return null;
            }
            furthest = furthest == null || FURTHEST.compare(refusal, furthest) > 0 ? refusal : furthest;
        }
        return furthest;
    }

    private static @Nullable Refusal refusal(Selector selector, Call call, KeyUses keys) {
        Command command = call.command();
        int database =
                selector.databases().all() ? DatabaseAccess.ALLOWED : DatabaseAccess.denied(selector.databases(), call);
        if (database != DatabaseAccess.ALLOWED) {
            return new Refusal(Reason.DATABASE, database);
        }
        if (!command.has(Flag.NO_AUTH)
                && !selector.allowsCommand(command.id(), call.count() > 1 ? call.arg(1) : null)) {
            return OF_COMMAND;
        }
        int key = selector.hasAllKeys() ? 0 : keys.firstDeniedBy(selector);
        if (key != 0) {
            return new Refusal(Reason.KEY, key);
        }
        int channel = command.has(Flag.PUBSUB) ? deniedChannel(selector, call) : 0;
        return channel == 0 ? null : new Refusal(Reason.CHANNEL, channel);
    }

    private static int deniedChannel(Selector selector, Call call) {
        String name = call.command().name();
        int last = switch (name) {
            case "publish", "spublish" -> 1;
            case "subscribe", "ssubscribe", "psubscribe" -> call.count() - 1;
            default -> 0;
        };
        for (int i = 1; i <= last; i++) {
            if (!selector.allowsChannel(call.arg(i), name.equals("psubscribe"))) {
                return i;
            }
        }
        return 0;
    }
}
