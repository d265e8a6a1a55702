package dev.tazza.persistence.rdb;

/** Bytes that are not a valid RDB file or payload, or that hold something this server cannot represent. */
public final class RdbException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final long offset;
    private final String reason;

    RdbException(long offset, String reason) {
        super(reason + " at offset " + offset);
        this.offset = offset;
        this.reason = reason;
    }

    /** How far the input had been read. */
    public long offset() {
        return offset;
    }

    public String reason() {
        return reason;
    }
}
