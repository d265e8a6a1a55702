package dev.tazza.resp;

/** An error reply, thrown from wherever a command finds that it cannot go on. It has no stack trace. */
public final class CommandError extends RuntimeException {
    public static final String SYNTAX = "syntax error";

    private static final long serialVersionUID = 1;

    private final String reply;

    /** Takes the whole reply, which begins with its code, as in {@code NOGROUP No such key}. */
    public CommandError(String reply) {
        super(reply, null, false, false);
        this.reply = reply;
    }

    /** An error with the general code {@code ERR}. */
    public static CommandError of(String message) {
        return new CommandError("ERR " + message);
    }

    /** Throws {@link #of(String)}, for a run of checks that each have a complaint of their own. */
    public static void refuseIf(boolean wrong, String message) {
        if (wrong) {
            throw of(message);
        }
    }

    public static CommandError syntax() {
        return of(SYNTAX);
    }

    public static CommandError wrongType() {
        return new CommandError("WRONGTYPE Operation against a key holding the wrong kind of value");
    }

    public static CommandError notAnInteger() {
        return of("value is not an integer or out of range");
    }

    public static CommandError notAFloat() {
        return of("value is not a valid float");
    }

    public static CommandError noSuchKey() {
        return of("no such key");
    }

    public static CommandError wrongArity(String command) {
        return of("wrong number of arguments for '" + command + "' command");
    }

    public String reply() {
        return reply;
    }
}
