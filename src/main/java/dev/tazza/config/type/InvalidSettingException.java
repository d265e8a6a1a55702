package dev.tazza.config.type;

import static java.util.Objects.requireNonNull;

/** A value that a setting cannot take. The message gives the cause, in Redis's words where it has some. */
public class InvalidSettingException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    public InvalidSettingException(String reason) {
        super(reason);
    }

    public final String reason() {
        return requireNonNull(getMessage());
    }
}
