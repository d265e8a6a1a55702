package dev.tazza.console;

import dev.tazza.console.access.Refusal;
import java.util.List;
import java.util.Map;

/**
 * A call of the API, apart from its HTTP.
 *
 * @param route the method and the path, as in {@code GET /api/keys}
 * @param token of the session, or empty
 */
record Request(String route, Map<String, List<String>> parameters, String token, String address, boolean loopback) {
    /** Empty if it is not given. */
    String text(String name) {
        List<String> values = parameters.get(name);
        return values == null ? "" : values.get(0);
    }

    long number(String name, long min, long max, long otherwise) {
        if (text(name).isEmpty()) {
            return otherwise;
        }
        String complaint = "'" + name + "' must be a whole number from " + min + " to " + max + ".";
        try {
            long number = Long.parseLong(text(name));
            if (number < min || number > max) {
                throw Refusal.malformed(complaint);
            }
            return number;
        } catch (NumberFormatException e) {
            throw Refusal.malformed(complaint);
        }
    }
}
