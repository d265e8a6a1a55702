package dev.tazza.encoding.json;

/** Text that is not JSON, or is beyond a limit. The message is for the client. */
public final class JsonException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final String reason;

    public JsonException(String reason) {
        super(reason, null, false, false);
        this.reason = reason;
    }

    public String reason() {
        return reason;
    }
}
