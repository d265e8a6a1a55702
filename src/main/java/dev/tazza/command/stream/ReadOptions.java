package dev.tazza.command.stream;

import dev.tazza.bytes.Slice;
import dev.tazza.engine.Arguments;
import dev.tazza.engine.Blocking;
import dev.tazza.engine.Call;
import dev.tazza.engine.KeyFinder;
import dev.tazza.engine.KeyFlag;
import dev.tazza.resp.CommandError;
import java.util.Set;

/**
 * The arguments of XREAD or XREADGROUP.
 *
 * @param minIdleMillis how long a pending entry must have waited to be claimed; negative without CLAIM
 * @param groupIndex where the group's name is, with the consumer's after it
 * @param firstKey where the keys begin; as many IDs follow them
 */
record ReadOptions(
        long limit,
        long minIdleMillis,
        boolean blocks,
        long deadlineMillis,
        int groupIndex,
        boolean noAck,
        int firstKey,
        int keyCount) {
    private static final Set<KeyFlag> KEY_USE = KeyFlag.setOf(KeyFlag.RO, KeyFlag.ACCESS);

    static ReadOptions parse(Call call, boolean forGroup) {
        long count = 0;
        long minIdleMillis = -1;
        boolean blocks = false;
        long deadlineMillis = 0;
        int groupIndex = 0;
        boolean noAck = false;
        Arguments arguments = call.argumentsFrom(1);
        while (!arguments.take("STREAMS", 1)) {
            if (arguments.take("COUNT", 1)) {
                count = arguments.nextLong();
            } else if (arguments.take("BLOCK", 1)) {
                blocks = true;
                deadlineMillis = Blocking.deadlineFromMillis(call, arguments.next());
            } else if (arguments.take("GROUP", 2)) {
                requireGroupCommand(forGroup, "GROUP");
                groupIndex = arguments.position();
                arguments = call.argumentsFrom(groupIndex + 2);
            } else if (arguments.take("CLAIM", 1)) {
                requireGroupCommand(forGroup, "CLAIM");
                minIdleMillis = arguments.nextLong("min-idle-time is not an integer or out of range");
                CommandError.refuseIf(minIdleMillis < 0, "min-idle-time must be a positive integer");
            } else if (arguments.take("NOACK")) {
                requireGroupCommand(forGroup, "NOACK");
                noAck = true;
            } else {
                throw CommandError.syntax();
            }
        }
        if (arguments.remaining() % 2 != 0) {
            throw CommandError.of("Unbalanced '" + call.command().name() + "' list of streams: for each stream key an "
                    + (forGroup ? "ID or '>'" : "ID, '+', or '$'") + " must be specified.");
        }
        if (forGroup && groupIndex == 0) {
            throw CommandError.of("Missing GROUP option for XREADGROUP");
        }
        return new ReadOptions(
                count > 0 ? count : Long.MAX_VALUE,
                minIdleMillis,
                blocks,
                deadlineMillis,
                groupIndex,
                noAck,
                arguments.position(),
                arguments.remaining() / 2);
    }

    /** Steps through the options, because a group or a consumer may itself be called STREAMS. */
    static boolean findKeys(Call call, KeyFinder.Visitor visitor) {
        int at = 1;
        while (at < call.count() && !call.arg(at).is("STREAMS")) {
            Slice option = call.arg(at);
            if (option.is("GROUP")) {
                at += 3;
            } else if (option.is("COUNT") || option.is("BLOCK") || option.is("CLAIM")) {
                at += 2;
            } else if (option.is("NOACK")) {
                at++;
            } else {
                return false;
            }
        }
        int words = call.count() - at - 1;
        if (words <= 0 || words % 2 != 0) {
            return false;
        }
        for (int i = 1; i <= words / 2; i++) {
            visitor.key(at + i, KEY_USE);
        }
        return true;
    }

    boolean claims() {
        return minIdleMillis >= 0;
    }

    Slice key(Call call, int stream) {
        return call.arg(firstKey + stream);
    }

    Slice id(Call call, int stream) {
        return call.arg(firstKey + keyCount + stream);
    }

    private static void requireGroupCommand(boolean forGroup, String option) {
        if (!forGroup) {
            throw CommandError.of(
                    "The " + option + " option is only supported by XREADGROUP. You called XREAD instead.");
        }
    }
}
