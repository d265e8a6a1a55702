package dev.tazza.command.hash;

import dev.tazza.bytes.Slice;
import dev.tazza.command.support.ExpiryUnit;
import dev.tazza.encoding.hash.Field;
import dev.tazza.engine.Arguments;
import dev.tazza.engine.Call;
import dev.tazza.resp.CommandError;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** The fields that HEXPIRE and its kin, HGETEX or HSETEX name, and their options, which may come before or after. */
final class FieldOptions {
    /** In the year 4199. */
    private static final long LATEST_MILLIS = (1L << 46) - 1;

    enum Form {
        HEXPIRE(Option.NX, Option.XX, Option.GT, Option.LT),
        HGETEX(Option.PERSIST),
        /** NX and XX, which ask about the key, are Valkey's. */
        HSETEX(Option.KEEPTTL, Option.FNX, Option.FXX, Option.NX, Option.XX);

        @SuppressWarnings("ImmutableEnumChecker") // It cannot be changed.
        private final List<Option> options;

        Form(Option... options) {
            this.options = List.of(options);
        }
    }

    enum Option {
        NX,
        XX,
        GT,
        LT,
        FNX,
        FXX,
        PERSIST,
        KEEPTTL
    }

    final FieldList fields;
    /** {@link Field#NO_EXPIRY} if no time is given. */
    long expiresAtMillis = Field.NO_EXPIRY;

    private final Call call;
    private final Form form;
    private final Set<Option> given = EnumSet.noneOf(Option.class);

    FieldOptions(Call call, Form form) {
        this.call = call;
        this.form = form;
        FieldList named = null;
        Arguments args = call.argumentsFrom(form == Form.HEXPIRE ? 3 : 2);
        while (args.hasNext()) {
            if (args.take("FIELDS")) {
                CommandError.refuseIf(named != null, "FIELDS keyword specified multiple times");
                named = readFields(args);
                args = call.argumentsFrom(named.end());
            } else {
                readOption(args);
            }
        }
        if (named == null) {
            throw CommandError.of("missing FIELDS argument");
        }
        fields = named;
        // Valkey lets XX stand beside GT or LT, as EXPIRE does.
        boolean contrary = (has(Option.NX) && given.size() > 1) || (has(Option.GT) && has(Option.LT));
        CommandError.refuseIf(form == Form.HEXPIRE && contrary, "Multiple condition flags specified");
    }

    static long readTime(Call call, Slice text, ExpiryUnit unit) {
        long time = Arguments.toLong(text);
        CommandError.refuseIf(time < 0, "invalid expire time, must be >= 0");
        long millis = unit.toUnixMillis(call, time);
        if (millis > LATEST_MILLIS) {
            throw ExpiryUnit.invalidTime(call);
        }
        return millis;
    }

    boolean has(Option option) {
        return given.contains(option);
    }

    boolean hasTime() {
        return expiresAtMillis != Field.NO_EXPIRY;
    }

    private FieldList readFields(Arguments args) {
        if (form == Form.HEXPIRE) {
            CommandError.refuseIf(args.remaining() < 2, "FIELDS requires at least numfields and one field argument");
        } else if (!args.hasNext()) {
            throw CommandError.wrongArity(call.command().name());
        }
        long count = args.nextLong(
                1,
                Integer.MAX_VALUE,
                form == Form.HEXPIRE ? "Parameter `numFields` should be greater than 0" : "invalid number of fields");
        int step = form == Form.HSETEX ? 2 : 1;
        CommandError.refuseIf(count * step > args.remaining(), "wrong number of arguments");
        return new FieldList(call, args.position(), (int) count, step);
    }

    private void readOption(Arguments args) {
        Slice word = args.next();
        ExpiryUnit unit = form == Form.HEXPIRE ? null : ExpiryUnit.named(word);
        if (unit != null) {
            requireNoExpiryYet();
            CommandError.refuseIf(!args.hasNext(), "missing expire time");
            expiresAtMillis = readTime(call, args.next(), unit);
            return;
        }
        Option option = optionNamed(word);
        if (option == Option.PERSIST || option == Option.KEEPTTL) {
            requireNoExpiryYet();
        } else if (option == Option.FNX || option == Option.FXX) {
            CommandError.refuseIf(
                    has(Option.FNX) || has(Option.FXX), "Only one of FXX or FNX arguments can be specified");
        } else if (form == Form.HSETEX && has(option == Option.NX ? Option.XX : Option.NX)) {
            throw CommandError.syntax();
        }
        given.add(option);
    }

    private Option optionNamed(Slice word) {
        for (Option option : form.options) {
            if (word.is(option.name())) {
                return option;
            }
        }
        throw CommandError.malformed("unknown argument: " + word);
    }

    private void requireNoExpiryYet() {
        if (hasTime() || has(Option.PERSIST) || has(Option.KEEPTTL)) {
            throw CommandError.of("Only one of EX, PX, EXAT, PXAT or " + (form == Form.HSETEX ? "KEEPTTL" : "PERSIST")
                    + " arguments can be specified");
        }
    }
}
