package dev.tazza.resp;

/** An error reply, thrown from wherever a command finds that it cannot go on. It has no stack trace. */
public final class CommandError extends RuntimeException {
    /** Whose fault it is, which decides what becomes of a command that fails when it is replayed. */
    public enum Kind {
        /** It may depend on what the keys hold. Every error is this unless it is known to be another. */
        GENERAL,
        /** The command's words would fail whatever the keys hold. */
        MALFORMED,
        /** The command is sound, and the server lacks the memory for it. Every error with the code OOM is this. */
        OUT_OF_MEMORY,
        /** This node of a cluster does not serve the keys, or not just now. */
        ROUTING,
        /** A bug in the server. */
        INTERNAL
    }

    public static final String SYNTAX = "syntax error";

    private static final long serialVersionUID = 1;

    private final Kind kind;
    private final String reply;

    /** Takes the whole reply, which begins with its code, as in {@code NOGROUP No such key}. */
    public CommandError(String reply) {
        this(reply.startsWith("OOM ") ? Kind.OUT_OF_MEMORY : Kind.GENERAL, reply);
    }

    private CommandError(Kind kind, String reply) {
        super(reply, null, false, false);
        this.kind = kind;
        this.reply = reply;
    }

    /** An error with the general code {@code ERR}. */
    public static CommandError of(String message) {
        return new CommandError("ERR " + message);
    }

    /** As {@link #of}, of the kind {@link Kind#MALFORMED}. */
    public static CommandError malformed(String message) {
        return new CommandError(Kind.MALFORMED, "ERR " + message);
    }

    /** As {@link #of}, of the kind {@link Kind#INTERNAL}. */
    public static CommandError internal(String message) {
        return new CommandError(Kind.INTERNAL, "ERR " + message);
    }

    /** Takes the whole reply, of the kind {@link Kind#ROUTING}. */
    public static CommandError routing(String reply) {
        return new CommandError(Kind.ROUTING, reply);
    }

    /** Throws {@link #of(String)}, for a run of checks that each have a complaint of their own. */
    public static void refuseIf(boolean wrong, String message) {
        if (wrong) {
            throw of(message);
        }
    }

    public static CommandError syntax() {
        return malformed(SYNTAX);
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
        return malformed("wrong number of arguments for '" + command + "' command");
    }

    public Kind kind() {
        return kind;
    }

    public String reply() {
        return reply;
    }
}
