package dev.tazza.command.sortedset;

import dev.tazza.bytes.Slice;
import dev.tazza.engine.Arguments;
import dev.tazza.engine.Call;
import dev.tazza.resp.CommandError;
import dev.tazza.value.SortedSetValue;

/** The options of one ZADD. An instance is reused from call to call. */
final class AddOptions {
    boolean increments;
    boolean countsChanges;

    private boolean onlyNew;
    private boolean onlyPresent;
    private boolean onlyGreater;
    private boolean onlyLess;

    /** Reads and checks the options, and returns the index of the first score. */
    int read(Call call, boolean alwaysIncrements) {
        increments = alwaysIncrements;
        countsChanges = false;
        onlyNew = false;
        onlyPresent = false;
        onlyGreater = false;
        onlyLess = false;
        Arguments args = call.argumentsFrom(2);
        while (args.hasNext() && accept(args.peek())) {
            args.next();
        }
        check(args.remaining());
        return args.position();
    }

    /** The score that {@code member} is to have, or NaN if a condition says to leave it alone. */
    double outcome(SortedSetValue set, Slice member, double given) {
        if (!(increments || onlyNew || onlyPresent || onlyGreater || onlyLess)) {
            return given;
        }
        double present = set.score(member);
        if (Double.isNaN(present)) {
            return onlyPresent ? Double.NaN : given;
        }
        if (onlyNew) {
            return Double.NaN;
        }
        double score = increments ? present + given : given;
        if (Double.isNaN(score)) {
            throw CommandError.of("resulting score is not a number (NaN)");
        }
        return (onlyGreater && score <= present) || (onlyLess && score >= present) ? Double.NaN : score;
    }

    private boolean accept(Slice word) {
        if (word.is("NX")) {
            onlyNew = true;
        } else if (word.is("XX")) {
            onlyPresent = true;
        } else if (word.is("GT")) {
            onlyGreater = true;
        } else if (word.is("LT")) {
            onlyLess = true;
        } else if (word.is("CH")) {
            countsChanges = true;
        } else if (word.is("INCR")) {
            increments = true;
        } else {
            return false;
        }
        return true;
    }

    private void check(int words) {
        if (words == 0 || words % 2 != 0) {
            throw CommandError.syntax();
        }
        if (onlyNew && onlyPresent) {
            throw CommandError.of("XX and NX options at the same time are not compatible");
        }
        if ((onlyNew && (onlyGreater || onlyLess)) || (onlyGreater && onlyLess)) {
            throw CommandError.of("GT, LT, and/or NX options at the same time are not compatible");
        }
        if (increments && words > 2) {
            throw CommandError.of("INCR option supports a single increment-element pair");
        }
    }
}
