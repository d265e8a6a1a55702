package dev.tazza.script;

import dev.tazza.bytes.Doubles;
import dev.tazza.bytes.Longs;
import dev.tazza.bytes.Slice;
import dev.tazza.resp.ReplyWriter;
import dev.tazza.script.lua.LuaError;
import dev.tazza.script.lua.LuaStack;

/** Turns a command's reply, in either protocol version, into a Lua value. */
final class ReplyReader {
    private static final int CRLF_BYTES = 2;
    private static final int FORMAT_BYTES = 3;

    private final LuaStack stack;
    private final int okKey;
    private final int okStatus;
    private final Slice bytes = new Slice();
    private int position;
    private boolean resp3;

    ReplyReader(LuaStack stack) {
        this.stack = stack;
        okKey = stack.keep("ok");
        okStatus = stack.keep("OK");
    }

    void push(ReplyWriter reply) {
        reply.contents(bytes);
        position = 0;
        resp3 = reply.isResp3();
        if (bytes.isEmpty()) {
            stack.pushBoolean(false);
        } else {
            pushValue();
        }
        bytes.clear();
    }

    /** Pushes the table that stands for an error. Text of a single word gets the general code. */
    void pushError(String text, boolean counted) {
        int space = text.indexOf(' ');
        stack.pushTable(0);
        stack.pushString((space < 0 ? "ERR" : text.substring(0, space)) + " "
                + ResultWriter.trimLineBreaks(text.substring(space + 1)));
        stack.setField("err");
        if (counted) {
            stack.pushBoolean(true);
            stack.setField("ignore_error_stats_update");
        }
    }

    private void pushValue() {
        int type = bytes.at(position++);
        switch (type) {
            case '$' -> pushBulk((int) number());
            case ':' -> stack.pushNumber((double) number());
            case '*', '>' -> pushArray((int) number());
            case '+' -> pushStatus();
            case '-' -> pushError(line().toString(), true);
            case '#' -> stack.pushBoolean(line().at(0) == 't');
            case '_' -> {
                position += CRLF_BYTES;
                stack.pushNil();
            }
            case ',' -> pushWrapped("double", () -> stack.pushNumber(Doubles.parse(line())));
            case '(' -> pushWrapped("big_number", () -> stack.pushString(line()));
            case '=' -> pushWrapped("verbatim_string", this::pushVerbatim);
            case '%' -> pushWrapped("map", () -> pushEntries(this::pushValue));
            case '~' -> pushWrapped("set", () -> pushEntries(() -> stack.pushBoolean(true)));
            case '|' -> {
                pushEntries(this::pushValue);
                stack.pop(1);
                pushValue();
            }
            default -> throw new IllegalStateException("A reply begins with byte " + type);
        }
    }

    private void pushBulk(int length) {
        if (length < 0) {
            stack.pushBoolean(false);
            return;
        }
        stack.pushString(bytes.array(), bytes.offset() + position, length);
        position += length + CRLF_BYTES;
    }

    private void pushArray(int length) {
        if (length < 0) {
            stack.pushBoolean(false);
            return;
        }
        // Under RESP3 an array can have holes, and then its length depends on how it grew.
        pushTable(resp3 ? 0 : length);
        for (int i = 1; i <= length; i++) {
            pushValue();
            stack.setItem(i);
        }
    }

    private void pushStatus() {
        stack.pushTable(0);
        stack.pushKept(okKey);
        Slice status = line();
        if (status.length() == 2 && status.at(0) == 'O' && status.at(1) == 'K') {
            stack.pushKept(okStatus);
        } else {
            stack.pushString(status);
        }
        stack.setEntry();
    }

    private void pushVerbatim() {
        int length = (int) number();
        stack.pushTable(0);
        Slice format = bytes.sub(position, position + FORMAT_BYTES);
        position += FORMAT_BYTES + 1;
        pushBulk(length - FORMAT_BYTES - 1);
        stack.setField("string");
        stack.pushString(format);
        stack.setField("format");
    }

    private void pushEntries(Runnable pushEntryValue) {
        pushTable(0);
        for (long left = number(); left > 0; left--) {
            pushValue();
            pushEntryValue.run();
            stack.setEntryChecked();
        }
    }

    private void pushWrapped(String field, Runnable pushContent) {
        pushTable(0);
        pushContent.run();
        stack.setField(field);
    }

    private void pushTable(int items) {
        if (!stack.deepen()) {
            throw LuaError.of("stack overflow");
        }
        stack.pushTable(items);
    }

    private long number() {
        int start = position;
        return Longs.parse(bytes.array(), bytes.offset() + start, skipLine() - start);
    }

    private Slice line() {
        int start = position;
        return bytes.sub(start, skipLine());
    }

    /** Returns where the line's text ends. */
    private int skipLine() {
        int end = position;
        while (bytes.at(end) != '\r') {
            end++;
        }
        position = end + CRLF_BYTES;
        return end;
    }
}
