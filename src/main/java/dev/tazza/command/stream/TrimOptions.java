package dev.tazza.command.stream;

import dev.tazza.bytes.Slice;
import dev.tazza.config.type.NumberSetting;
import dev.tazza.encoding.stream.StreamId;
import dev.tazza.encoding.stream.StreamLog;
import dev.tazza.encoding.stream.StreamNode;
import dev.tazza.encoding.stream.Trim;
import dev.tazza.engine.Arguments;
import dev.tazza.engine.Call;
import dev.tazza.engine.Effect;
import dev.tazza.resp.CommandError;
import org.jspecify.annotations.Nullable;

/** The MAXLEN, MINID and LIMIT options of XADD and XTRIM. One instance is reused from call to call. */
final class TrimOptions {
    static final String SYNTAX = "<MAXLEN | MINID> [= | ~] threshold [LIMIT count:integer]";

    private static final int ABSENT = -1;
    private static final int NODES_PER_CALL = 100;
    private static final int USUAL_LIMIT = 10_000;
    private static final int LARGEST_DEFAULT_LIMIT = 1_000_000;

    private final NumberSetting nodeEntries;
    private int thresholdIndex;
    private boolean approximate;
    private long maxLength;
    private @Nullable StreamId minId;
    private long limit;

    TrimOptions(NumberSetting nodeEntries) {
        this.nodeEntries = nodeEntries;
    }

    void reset() {
        thresholdIndex = ABSENT;
        approximate = false;
        maxLength = Trim.UNBOUNDED;
        minId = null;
        limit = ABSENT;
    }

    /** Steps over one of these options if it comes next. */
    boolean take(Arguments arguments) {
        if (arguments.take("MAXLEN", 1)) {
            maxLength = notNegative(Arguments.toLong(threshold(arguments)), "MAXLEN");
        } else if (arguments.take("MINID", 1)) {
            minId = StreamIds.exact(threshold(arguments));
        } else if (arguments.take("LIMIT", 1)) {
            limit = notNegative(arguments.nextLong(), "LIMIT");
        } else {
            return false;
        }
        return true;
    }

    /** What the options that were taken ask for; null if nothing, which is an error if a trim is {@code required}. */
    @Nullable
    Trim finish(Call call, boolean required) {
        if (thresholdIndex == ABSENT && limit > 0) {
            throw CommandError.of("syntax error, LIMIT cannot be used without specifying a trimming strategy");
        }
        if (thresholdIndex == ABSENT && required) {
            throw CommandError.of("syntax error, XTRIM must be called with a trimming strategy");
        }
        // A replayed trim has been made exact, and the limit that it still carries has already had its effect.
        boolean replayed = call.client().isReplaying();
        if (limit != ABSENT && !approximate && !replayed) {
            throw CommandError.of("syntax error, LIMIT cannot be used without the special ~ option");
        }
        return thresholdIndex == ABSENT
                ? null
                : new Trim(
                        maxLength,
                        minId == null ? StreamId.MIN : minId,
                        approximate,
                        approximate && !replayed ? effectiveLimit() : Trim.UNBOUNDED);
    }

    /**
     * Adds the call's arguments before {@code end} to {@code effect}. An approximate trim depends on where nodes begin,
     * which a replica need not share, so it becomes the exact trim that leaves {@code trimmed} as it now is.
     */
    Effect addExactly(Effect effect, Call call, int end, StreamLog trimmed, StreamReplies replies) {
        if (!approximate) {
            return effect.add(call, 1, end);
        }
        effect.add(call, 1, thresholdIndex - 1).add("=");
        if (minId == null) {
            effect.add(trimmed.length());
        } else {
            StreamNode first = trimmed.nodes().first();
            effect.add(replies.text(first == null ? StreamId.MAX : first.key()));
        }
        return effect.add(call, thresholdIndex + 1, end);
    }

    private Slice threshold(Arguments arguments) {
        if (thresholdIndex != ABSENT) {
            throw CommandError.of("syntax error, MAXLEN and MINID options at the same time are not compatible");
        }
        approximate = !arguments.take("=", 1) && arguments.take("~", 1);
        thresholdIndex = arguments.position();
        return arguments.next();
    }

    private long effectiveLimit() {
        if (limit != ABSENT) {
            return limit == 0 ? Trim.UNBOUNDED : limit;
        }
        long entries = Math.min(nodeEntries.get(), LARGEST_DEFAULT_LIMIT / NODES_PER_CALL);
        return entries == 0 ? USUAL_LIMIT : NODES_PER_CALL * entries;
    }

    private static long notNegative(long value, String option) {
        if (value < 0) {
            throw CommandError.of("The " + option + " argument must be >= 0.");
        }
        return value;
    }
}
