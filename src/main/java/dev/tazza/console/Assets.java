package dev.tazza.console;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The files of the front end, which are read from the jar when they are asked for. */
final class Assets {
    /** The versions are those in pom.xml. */
    private static final Map<String, String> LIBRARIES = Map.of(
            "/lib/uplot.js", "META-INF/resources/webjars/uplot/1.6.30/dist/uPlot.iife.min.js",
            "/lib/uplot.css", "META-INF/resources/webjars/uplot/1.6.30/dist/uPlot.min.css",
            "/lib/d3-hierarchy.js", "META-INF/resources/webjars/d3-hierarchy/3.1.2/dist/d3-hierarchy.min.js");

    private static final Map<String, String> TYPES = Map.of(
            "html", "text/html; charset=utf-8",
            "js", "text/javascript; charset=utf-8",
            "css", "text/css; charset=utf-8",
            "svg", "image/svg+xml");

    private static final Pattern OWN = Pattern.compile("/[a-z-]+\\.(html|js|css|svg)");

    private Assets() {}

    /** Null if there is no such file. */
    static @Nullable Body find(String path) {
        String file = path.equals("/") ? "/index.html" : path;
        String resource = OWN.matcher(file).matches() ? "dev/tazza/console/web" + file : LIBRARIES.get(file);
        if (resource == null) {
            return null;
        }
        try (InputStream in = Assets.class.getResourceAsStream("/" + resource)) {
            String type = TYPES.getOrDefault(file.substring(file.lastIndexOf('.') + 1), "");
            return in == null ? null : new Body(type, in.readAllBytes());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
