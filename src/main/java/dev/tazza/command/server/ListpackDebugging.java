package dev.tazza.command.server;

import dev.tazza.bytes.Slice;
import dev.tazza.bytes.Words;
import dev.tazza.encoding.Listpack;
import dev.tazza.engine.Call;
import dev.tazza.engine.DebugActions;
import dev.tazza.resp.CommandError;
import dev.tazza.value.Value;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** DEBUG LISTPACK, which shows the elements of a small value as they are stored. */
public final class ListpackDebugging {
    private static final Logger LOG = LoggerFactory.getLogger(ListpackDebugging.class);

    private ListpackDebugging() {}

    public static void addTo(DebugActions debug) {
        debug.add("listpack", 3, "key", "Writes the elements of a key's listpack to the log.", ListpackDebugging::show);
    }

    private static void show(Call call) {
        Value value = call.db().inspect(call.arg(2));
        if (value == null) {
            throw CommandError.noSuchKey();
        }
        if (!value.encodingName().startsWith("listpack")) {
            throw CommandError.of("Not a listpack encoded object.");
        }
        Listpack pack = new Listpack(value.slot());
        Slice element = new Slice();
        LOG.info("A listpack of {} elements in {} bytes", pack.size(), pack.bytes());
        for (int position = pack.first(); position != Listpack.NONE; position = pack.next(position)) {
            String kind = pack.isInteger(position) ? "integer" : "string";
            LOG.info("At {}: {} {}", position, kind, Words.quote(pack.get(position, element)));
        }
        call.reply().simple("Listpack structure printed on stdout");
    }
}
