package dev.tazza.command.stream;

import dev.tazza.bytes.Slice;
import dev.tazza.engine.Call;
import dev.tazza.resp.CommandError;
import java.util.Locale;

/** The error replies that several stream commands share. */
final class StreamErrors {
    private static final int QUOTED_BYTES = 128;

    private StreamErrors() {}

    static CommandError noKeyOrGroup(Slice key, Slice group, String detail) {
        return new CommandError("NOGROUP No such key '" + key + "' or consumer group '" + group + "'" + detail);
    }

    static CommandError noGroup(Slice key, Slice group) {
        return new CommandError("NOGROUP No such consumer group '" + group + "' for key name '" + key + "'");
    }

    static CommandError subcommandSyntax(Call call) {
        return CommandError.of("unknown subcommand or wrong number of arguments for '"
                + call.arg(1).abbreviate(QUOTED_BYTES) + "'. Try "
                + call.arg(0).toString().toUpperCase(Locale.ROOT) + " HELP.");
    }
}
