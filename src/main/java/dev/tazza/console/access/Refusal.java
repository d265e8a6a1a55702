package dev.tazza.console.access;

/** A request that the console does not answer, with the HTTP status and the sentence that say why. */
public final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final int status;

    public Refusal(int status, String reason) {
        super(reason, null, false, false);
        this.status = status;
    }

    public static Refusal malformed(String reason) {
        return new Refusal(400, reason);
    }

    public static Refusal forbidden(String reason) {
        return new Refusal(403, reason);
    }

    public static Refusal unavailable(String reason) {
        return new Refusal(503, reason);
    }

    public int status() {
        return status;
    }
}
