package dev.tazza.command.stream;

import dev.tazza.bytes.Slice;
import dev.tazza.resp.CommandError;

/** The error replies that several stream commands share. */
final class StreamErrors {
    private StreamErrors() {}

    static CommandError noKeyOrGroup(Slice key, Slice group, String detail) {
        return new CommandError("NOGROUP No such key '" + key + "' or consumer group '" + group + "'" + detail);
    }

    static CommandError noGroup(Slice key, Slice group) {
        return new CommandError("NOGROUP No such consumer group '" + group + "' for key name '" + key + "'");
    }
}
