package dev.tazza.config;

/** A value that a setting cannot take. The message gives the cause, in Redis's words where it has some. */
public final class InvalidSettingException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public InvalidSettingException(String cause) {
        super(cause);
    }
}
