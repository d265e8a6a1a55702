package dev.tazza.engine;

import dev.tazza.bytes.Doubles;
import dev.tazza.bytes.Longs;
import dev.tazza.bytes.Slice;
import dev.tazza.resp.CommandError;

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
}
