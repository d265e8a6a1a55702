package dev.tazza.engine;

/** What this server is, and what it tells clients that it is. */
public final class Version {
    public static final String TAZZA = "0.1.0";
    /** The release of Redis whose behaviour this follows. */
    public static final String REDIS = "8.8.0";

    private Version() {}
}
