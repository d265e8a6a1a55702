package dev.tazza.cluster.wire;

/** A packet breaks the format. The message quotes nothing from it. */
public final class MalformedPacketException extends Exception {
    private static final long serialVersionUID = 1;

    MalformedPacketException(String message) {
        super(message, null, false, false);
    }
}
