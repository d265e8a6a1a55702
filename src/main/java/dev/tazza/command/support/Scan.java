package dev.tazza.command.support;

import dev.tazza.bytes.Doubles;
import dev.tazza.bytes.Glob;
import dev.tazza.bytes.Slice;
import dev.tazza.engine.Arguments;
import dev.tazza.engine.Call;
import dev.tazza.engine.Group;
import dev.tazza.resp.CommandError;
import dev.tazza.resp.ReplyWriter;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongUnaryOperator;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One call of SCAN, SSCAN, HSCAN or ZSCAN: its options, its budget of work and its reply.
 *
 * <pre>{@code
 * long cursor = Scan.cursor(call.arg(2));
 * SetValue set = call.db().read(call.key(), SET);
 * if (set == null) {
 *     Scan.replyEmpty(call);
 * } else {
 *     Scan scan = Scan.ofMembers(call);
 *     scan.run(cursor, at -> set.scan(at, scan::offer));
 * }
 * }</pre>
 */
public final class Scan {
    private static final int DEFAULT_COUNT = 10;
    /** Bounds the work on a table that is nearly empty. */
    private static final int STEPS_PER_ELEMENT = 10;

    private static final Pattern CURSOR = Pattern.compile("\\s*+\\+?+0*(\\d{1,20})");

    private enum Subject {
        KEYS,
        MEMBERS,
        FIELDS
    }

    private final Call call;
    private final List<Slice> found = new ArrayList<>();
    private @Nullable Slice pattern;
    private @Nullable Slice type;
    private long count = DEFAULT_COUNT;
    private boolean withValues = true;
    private long offered;

    private Scan(Call call, Subject subject) {
        this.call = call;
        Arguments options = call.argumentsFrom(subject == Subject.KEYS ? 2 : 3);
        while (options.hasNext()) {
            if (options.take("COUNT", 1)) {
                count = options.nextLong();
                if (count < 1) {
                    throw CommandError.syntax();
                }
            } else if (options.take("MATCH", 1)) {
                pattern = options.next();
            } else if (subject == Subject.KEYS && options.take("TYPE", 1)) {
                type = options.next();
            } else if (call.command().group() == Group.SORTED_SET && options.take("NOSCORES")) {
                withValues = false;
            } else if (!options.take("NOVALUES")) {
                throw CommandError.syntax();
            } else if (subject == Subject.FIELDS) {
                withValues = false;
            } else {
                throw CommandError.of("NOVALUES option can only be used in HSCAN");
            }
        }
    }

    /** Reads the options of SCAN. */
    public static Scan ofKeys(Call call) {
        return new Scan(call, Subject.KEYS);
    }

    /** Reads the options of SSCAN or ZSCAN. */
    public static Scan ofMembers(Call call) {
        return new Scan(call, Subject.MEMBERS);
    }

    /** Reads the options of HSCAN. */
    public static Scan ofFields(Call call) {
        return new Scan(call, Subject.FIELDS);
    }

    /** Reads an unsigned 64-bit cursor. */
    public static long cursor(Slice text) {
        Matcher digits = CURSOR.matcher(text.toString());
        if (digits.matches()) {
            BigInteger cursor = new BigInteger(digits.group(1));
            if (cursor.bitLength() <= Long.SIZE) {
                return cursor.longValue();
            }
        }
        throw CommandError.of("invalid cursor");
    }

    /** The reply for a missing key, which is given whatever the options are. */
    public static void replyEmpty(Call call) {
        reply(call.reply(), 0, List.of());
    }

    /** The name given with TYPE. */
    public @Nullable Slice type() {
        return type;
    }

    /** Adds a copy of {@code element} to the reply if it matches, and returns whether it did. */
    public boolean offer(Slice element) {
        offered++;
        boolean matches = pattern == null || Glob.matches(pattern, element);
        if (matches) {
            found.add(element.copy());
        }
        return matches;
    }

    public void offer(Slice field, Slice value) {
        if (offer(field) && withValues) {
            found.add(value.copy());
        }
    }

    public void offer(Slice member, double score) {
        if (offer(member) && withValues) {
            byte[] text = new byte[Doubles.MAX_LENGTH];
            found.add(new Slice().set(text, 0, Doubles.print(score, text, 0)));
        }
    }

    /**
     * Takes steps until enough has been offered, then replies. A step offers the elements at a cursor and returns the
     * next cursor; a compact encoding offers everything and returns zero.
     */
    public void run(long cursor, LongUnaryOperator step) {
        run(cursor, step, element -> true);
    }

    /** As {@link #run(long, LongUnaryOperator)}, with a filter that runs last and so may change the table. */
    public void run(long cursor, LongUnaryOperator step, Predicate<Slice> wanted) {
        long next = cursor;
        long steps = 0;
        do {
            next = step.applyAsLong(next);
        } while (next != 0 && offered < count && steps++ / STEPS_PER_ELEMENT < count);
        found.removeIf(wanted.negate());
        reply(call.reply(), next, found);
    }

    private static void reply(ReplyWriter reply, long cursor, List<Slice> elements) {
        reply.array(2);
        reply.bulk(cursor);
        reply.array(elements.size());
        elements.forEach(reply::bulk);
    }
}
