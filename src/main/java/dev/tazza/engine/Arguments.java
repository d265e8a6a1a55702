package dev.tazza.engine;

import dev.tazza.bytes.Doubles;
import dev.tazza.bytes.Longs;
import dev.tazza.bytes.Slice;
import dev.tazza.resp.CommandError;
import java.util.List;

/** A cursor over a call's arguments, for reading options. Running out of them is a syntax error. */
public final class Arguments {
    private final Call call;
    private int position;

    Arguments(Call call) {
        this.call = call;
    }

    Arguments from(int index) {
        position = index;
        return this;
    }

    /** The index of the next argument. */
    public int position() {
        return position;
    }

    public int remaining() {
        return call.count() - position;
    }

    public boolean hasNext() {
        return position < call.count();
    }

    /** Steps over {@code keyword} if it comes next. */
    public boolean take(String keyword) {
        return take(keyword, 0);
    }

    /** Steps over {@code keyword} if it comes next and at least {@code values} arguments follow it. */
    public boolean take(String keyword, int values) {
        boolean found = remaining() > values && call.arg(position).is(keyword);
        position += found ? 1 : 0;
        return found;
    }

    public Slice peek() {
        if (!hasNext()) {
            throw CommandError.syntax();
        }
        return call.arg(position);
    }

    public Slice next() {
        Slice argument = peek();
        position++;
        return argument;
    }

    public long nextLong() {
        return toLong(next());
    }

    public long nextLong(String complaint) {
        return toLong(next(), complaint);
    }

    public long nextLong(long min, long max, String complaint) {
        return toLong(next(), min, max, complaint);
    }

    public double nextDouble() {
        return toDouble(next());
    }

    /** Throws a syntax error if any arguments are left. */
    public void end() {
        if (hasNext()) {
            throw CommandError.syntax();
        }
    }

    public static long toLong(Slice text) {
        long value = Longs.parse(text);
        if (!Longs.isValid(value, text)) {
            throw CommandError.notAnInteger();
        }
        return value;
    }

    /** Answers {@code ERR} and the complaint for what is no number. */
    public static long toLong(Slice text, String complaint) {
        return toLong(text, Long.MIN_VALUE, Long.MAX_VALUE, complaint);
    }

    public static long toLong(Slice text, long min, long max) {
        long value = toLong(text);
        if (value < min || value > max) {
            throw CommandError.of("value is out of range, value must between " + min + " and " + max);
        }
        return value;
    }

    /** Answers {@code ERR} and the complaint, both for a number out of range and for what is no number. */
    public static long toLong(Slice text, long min, long max, String complaint) {
        long value = Longs.parse(text);
        if (!Longs.isValid(value, text) || value < min || value > max) {
            throw CommandError.of(complaint);
        }
        return value;
    }

    public static double toDouble(Slice text) {
        double value = Doubles.parse(text);
        if (Double.isNaN(value)) {
            throw CommandError.notAFloat();
        }
        return value;
    }

    /** Answers {@code ERR} and the complaint for what is no number. */
    public static double toDouble(Slice text, String complaint) {
        double value = Doubles.parse(text);
        if (Double.isNaN(value)) {
            throw CommandError.of(complaint);
        }
        return value;
    }

    /** The constant that {@code word} names in any letter case, or else a syntax error. */
    public static <E extends Enum<E>> E toChoice(Slice word, List<E> choices) {
        return toChoice(word, choices, CommandError.SYNTAX);
    }

    /** Answers {@code ERR} and the complaint for a word that names none. */
    public static <E extends Enum<E>> E toChoice(Slice word, List<E> choices, String complaint) {
        for (int i = 0; i < choices.size(); i++) {
            if (word.is(choices.get(i).name())) {
                return choices.get(i);
            }
        }
        throw CommandError.malformed(complaint);
    }
}
