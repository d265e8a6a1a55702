package dev.tazza.script;

import dev.tazza.engine.Call;
import dev.tazza.engine.ServerStats;
import dev.tazza.resp.ReplyWriter;
import dev.tazza.script.lua.LuaStack;
import dev.tazza.script.lua.LuaType;
import dev.tazza.script.lua.Sandbox;
import java.util.List;

/** Turns what a script returned, or failed with, into its caller's reply. */
final class ResultWriter {
    /** In the order in which {@code environment.lua} looks for their fields. */
    private enum Shape {
        ARRAY,
        ERROR,
        STATUS,
        DOUBLE,
        BIG_NUMBER,
        VERBATIM,
        MAP,
        SET
    }

    private static final List<Shape> SHAPES = List.of(Shape.values());
    private static final int MAX_DEPTH = 1000;
    private static final int FORMAT_BYTES = 3;

    private final Sandbox sandbox;
    private final LuaStack stack;
    private final ServerStats stats;
    private final Call call;
    private final ReplyWriter reply;
    private final long start;
    private final boolean hasBooleans;
    private boolean failed;

    /** A script {@code hasBooleans} once it has chosen RESP3. */
    ResultWriter(Sandbox sandbox, ServerStats stats, Call call, boolean hasBooleans) {
        this.sandbox = sandbox;
        this.stats = stats;
        this.call = call;
        this.hasBooleans = hasBooleans;
        stack = sandbox.stack();
        reply = call.reply();
        start = reply.length();
    }

    static String trimLineBreaks(String text) {
        int from = 0;
        int to = text.length();
        while (from < to && isLineBreak(text.charAt(from))) {
            from++;
        }
        while (from < to && isLineBreak(text.charAt(to - 1))) {
            to--;
        }
        return text.substring(from, to);
    }

    /** The text of the error that {@link Sandbox#run} has left on top. */
    static String failureText(LuaStack stack) {
        if (stack.type(-1) != LuaType.TABLE) {
            return "ERR " + stack.textToZero(-1);
        }
        stack.pushField("err");
        String text = stack.isText(-1) ? stack.textToZero(-1) : "ERR unknown error";
        stack.pop(1);
        return text;
    }

    void writeResult() {
        write(0);
    }

    void writeFailure(Script script) {
        String text = failureText(stack);
        boolean counted = false;
        if (stack.type(-1) == LuaType.TABLE) {
            counted = isSet("counted");
            if (stack.pushField("place") == LuaType.STRING) {
                text += " script: " + script.name() + ", on " + stack.textToZero(-1) + ".";
            }
        }
        error(text, counted);
    }

    /** Writes the top value and pops it. */
    private void write(int depth) {
        switch (stack.type(-1)) {
            case STRING -> reply.bulk(stack.bytes(-1));
            case NUMBER -> reply.integer(LuaStack.toInteger(stack.number(-1)));
            case BOOLEAN -> bool(stack.truth(-1));
            case TABLE -> table(depth);
            default -> reply.nil();
        }
        stack.pop(1);
    }

    private void bool(boolean value) {
        if (hasBooleans) {
            reply.bool(value);
        } else if (value) {
            reply.integer(1);
        } else {
            reply.nil();
        }
    }

    private void table(int depth) {
        if (depth == MAX_DEPTH || !stack.deepen()) {
            error("ERR reached lua stack limit", false);
            return;
        }
        int size = stack.size();
        sandbox.classify();
        Shape shape = SHAPES.get((int) stack.number(-1));
        stack.pop(1);
        switch (shape) {
            case ARRAY -> array(size, depth);
            case ERROR -> {
                String text = trimLineBreaks("-" + stack.textToZero(-1)).substring(1);
                stack.pop(1);
                error(text, isSet("ignore_error_stats_update"));
            }
            case STATUS -> reply.simple(stack.textToZero(-1));
            case DOUBLE -> reply.real(stack.number(-1));
            case BIG_NUMBER -> reply.bigNumber(stack.text(-1).replace('\r', ' ').replace('\n', ' '));
            case VERBATIM -> verbatim(size, depth);
            case MAP, SET -> entries(shape == Shape.MAP, depth);
        }
        stack.truncate(size);
    }

    /** An array ends at its first nil. */
    private void array(int table, int depth) {
        long mark = reply.begin();
        int count = 0;
        for (stack.pushItem(table, 1); !stack.isAbsent(-1) && hasRoom(); stack.pushItem(table, count + 1)) {
            write(depth + 1);
            count++;
        }
        reply.endArray(mark, count);
    }

    private void entries(boolean withValues, int depth) {
        long mark = reply.begin();
        int count = 0;
        for (stack.pushNil(); stack.next() && hasRoom(); count++) {
            stack.pushCopy(-2);
            write(depth + 1);
            if (withValues) {
                write(depth + 1);
            } else {
                stack.pop(1);
            }
        }
        if (withValues) {
            reply.endMap(mark, count);
        } else {
            reply.endSet(mark, count);
        }
    }

    private void verbatim(int table, int depth) {
        String format = stack.pushField("format") == LuaType.STRING ? stack.textToZero(-1) : null;
        stack.pop(1);
        if (format != null && stack.pushField("string") == LuaType.STRING) {
            reply.verbatim((format + " ".repeat(FORMAT_BYTES)).substring(0, FORMAT_BYTES), stack.bytes(-1));
        } else {
            array(table, depth);
        }
    }

    /** A few tables that hold each other can stand for a reply without end. */
    private boolean hasRoom() {
        stack.heap().checkSize(reply.length() - start);
        return !reply.overflowed();
    }

    private boolean isSet(String field) {
        boolean set = stack.pushField(field) == LuaType.BOOLEAN && stack.truth(-1);
        stack.pop(1);
        return set;
    }

    /** An error that a command gave the script has been counted already. */
    private void error(String text, boolean counted) {
        reply.error(text);
        if (!counted) {
            stats.countError(text);
        }
        if (!failed) {
            failed = true;
            call.command().stats().countFailure();
        }
    }

    private static boolean isLineBreak(char character) {
        return character == '\r' || character == '\n';
    }
}
