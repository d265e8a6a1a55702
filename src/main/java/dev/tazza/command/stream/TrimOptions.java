package dev.tazza.command.stream;

import dev.tazza.bytes.Slice;
import dev.tazza.config.type.NumberSetting;
import dev.tazza.encoding.stream.ReferencePolicy;
import dev.tazza.encoding.stream.StreamId;
import dev.tazza.encoding.stream.StreamLog;
import dev.tazza.encoding.stream.Trim;
import dev.tazza.engine.Arguments;
import dev.tazza.engine.Call;
import dev.tazza.engine.Effect;
import dev.tazza.resp.CommandError;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The trimming options of XADD and XTRIM. One instance is reused from call to call. */
final class TrimOptions {
    static final String SYNTAX = "<MAXLEN | MINID> [= | ~] threshold [LIMIT count:integer]";
    static final String POLICY_SYNTAX = "[KEEPREF | DELREF | ACKED]";

    private static final List<ReferencePolicy> POLICIES = List.of(ReferencePolicy.values());
    private static final int ABSENT = -1;
    private static final int NODES_PER_CALL = 100;
    private static final int USUAL_LIMIT = 10_000;
    private static final int LARGEST_DEFAULT_LIMIT = 1_000_000;

    private final NumberSetting nodeEntries;
    private boolean hasThreshold;
    private @Nullable ReferencePolicy policy;
    private boolean approximate;
    private long maxLength;
    private @Nullable StreamId minId;
    private long limit;

    TrimOptions(NumberSetting nodeEntries) {
        this.nodeEntries = nodeEntries;
    }

    void reset() {
        hasThreshold = false;
        policy = null;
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
        } else if (policy == null) {
            policy = takePolicy(arguments);
            return policy != null;
        } else {
            return false;
        }
        return true;
    }

    /** Steps over the name of a policy if one comes next. */
    static @Nullable ReferencePolicy takePolicy(Arguments arguments) {
        for (int i = 0; i < POLICIES.size(); i++) {
            if (arguments.take(POLICIES.get(i).name())) {
                return POLICIES.get(i);
            }
        }
        return null;
    }

    /** What the options that were taken ask for; null if nothing, which is an error if a trim is {@code required}. */
    @Nullable
    Trim finish(Call call, boolean required) {
        if (!hasThreshold && limit > 0) {
            throw CommandError.of("syntax error, LIMIT cannot be used without specifying a trimming strategy");
        }
        if (!hasThreshold && required) {
            throw CommandError.of("syntax error, XTRIM must be called with a trimming strategy");
        }
        // A replayed trim has been made exact, and the limit that it still carries has already had its effect.
        boolean replayed = call.client().isReplaying();
        if (limit != ABSENT && !approximate && !replayed) {
            throw CommandError.of("syntax error, LIMIT cannot be used without the special ~ option");
        }
        return !hasThreshold
                ? null
                : new Trim(
                        maxLength,
                        minId == null ? StreamId.MIN : minId,
                        approximate,
                        approximate && !replayed ? effectiveLimit() : Trim.UNBOUNDED,
                        policy == null ? ReferencePolicy.KEEPREF : policy);
    }

    /**
     * Adds to {@code effect} the options of an exact trim with the outcome that {@code trim} had on {@code log}. An
     * approximate one depends on where nodes begin, and so does one that steps over entries; a replica's nodes may
     * begin elsewhere.
     */
    static Effect addExactly(
            Effect effect, Trim trim, StreamLog.Trimmed trimmed, StreamLog log, StreamReplies replies) {
        if (trimmed.count() == 0) {
            return effect;
        }
        if (trim.policy() != ReferencePolicy.ACKED) {
            effect.add("MAXLEN").add(log.length());
        } else if (trimmed.highest().equals(StreamId.MAX)) {
            effect.add("MAXLEN").add(0);
        } else {
            effect.add("MINID").add(replies.text(trimmed.highest().next()));
        }
        // Older servers do not know the name of the default.
        return trim.policy() == ReferencePolicy.KEEPREF
                ? effect
                : effect.add(trim.policy().name());
    }

    private Slice threshold(Arguments arguments) {
        if (hasThreshold) {
            throw CommandError.of("syntax error, MAXLEN and MINID options at the same time are not compatible");
        }
        approximate = !arguments.take("=", 1) && arguments.take("~", 1);
        hasThreshold = true;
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
