package dev.tazza.command.connection;

import dev.tazza.bytes.Slice;
import dev.tazza.resp.CommandError;

/** The words with which a client describes itself. They must not be able to break a line of CLIENT LIST. */
final class Labels {
    private Labels() {}

    static String clientName(Slice text) {
        return checked(text, "Client names");
    }

    static String checked(Slice text, String what) {
        for (int i = 0; i < text.length(); i++) {
            if (text.at(i) < '!' || text.at(i) > '~') {
                throw CommandError.of(what + " cannot contain spaces, newlines or special characters.");
            }
        }
        return text.toString();
    }
}
