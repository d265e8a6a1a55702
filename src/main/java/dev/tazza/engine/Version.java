package dev.tazza.engine;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Properties;

/** What this server is, and what it tells clients that it is. */
public final class Version {
    /** The build copies it from pom.xml. */
    public static final String TAZZA = read("version.properties").getProperty("version");
    /** The release of Redis whose behaviour this follows. */
    public static final String REDIS = "8.8.0";

    private Version() {}

    private static Properties read(String resource) {
        try (InputStream in = requireNonNull(Version.class.getResourceAsStream(resource), resource)) {
            Properties properties = new Properties();
            properties.load(in);
            return properties;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
