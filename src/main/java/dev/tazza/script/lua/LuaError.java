package dev.tazza.script.lua;

/** A Lua error on its way through Java. It has no stack trace. */
public final class LuaError extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** What the script is given. */
    enum Form {
        /** The text alone. */
        BARE,
        /** The text after the caller's position. */
        POSITIONED,
        /** The caller's position, the function's name, the argument's number and the text. */
        ARGUMENT,
        /** A table with the text in its {@code err} field. */
        REPLY,
        /** As a reply, and no {@code pcall} catches it. */
        FATAL
    }

    final Form form;
    final int argument;
    private final String text;

    private LuaError(Form form, int argument, String text) {
        super(text, null, false, false);
        this.form = form;
        this.argument = argument;
        this.text = text;
    }

    public static LuaError of(String text) {
        return new LuaError(Form.POSITIONED, 0, text);
    }

    public static LuaError bare(String text) {
        return new LuaError(Form.BARE, 0, text);
    }

    public static LuaError badArgument(int number, String text) {
        return new LuaError(Form.ARGUMENT, number, text);
    }

    /** An error reply with the general code {@code ERR}. */
    public static LuaError reply(String message) {
        return new LuaError(Form.REPLY, 0, "ERR " + message);
    }

    /** Ends the script with an error reply, whatever it does to catch errors. */
    public static LuaError fatal(String message) {
        return new LuaError(Form.FATAL, 0, "ERR " + message);
    }

    public boolean isFatal() {
        return form == Form.FATAL;
    }

    public String text() {
        return text;
    }
}
