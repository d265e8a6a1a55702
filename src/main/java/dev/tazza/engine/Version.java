package dev.tazza.engine;

/** What this server is, and what it tells clients that it is. */
public final class Version {
    public static final String TAZZA = "0.1.0";
    /** The release of Redis whose behaviour this follows. */
    public static final String REDIS = "7.4.0";

    private Version() {}
}
