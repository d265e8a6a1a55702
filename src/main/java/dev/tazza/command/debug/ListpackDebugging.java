package dev.tazza.command.debug;

import dev.tazza.bytes.Slice;
import dev.tazza.bytes.Words;
import dev.tazza.config.EncodingSettings;
import dev.tazza.config.type.ByteSizes;
import dev.tazza.encoding.Listpack;
import dev.tazza.engine.Call;
import dev.tazza.engine.report.DebugActions;
import dev.tazza.resp.CommandError;
import dev.tazza.value.Value;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The DEBUG actions that show a listpack as it is stored, and decide what a list keeps out of one. */
public final class ListpackDebugging {
    private static final Logger LOG = LoggerFactory.getLogger(ListpackDebugging.class);

    private static final long MAX_PACKED_THRESHOLD_BYTES = (1L << 32) - (1 << 20);

    private final EncodingSettings settings;

    public ListpackDebugging(EncodingSettings settings) {
        this.settings = settings;
    }

    public void addTo(DebugActions debug) {
        debug.add("listpack", 3, "key", "Writes the elements of a key's listpack to the log.", ListpackDebugging::show);
        debug.add(
                "quicklist-packed-threshold",
                3,
                "size",
                "Gives list elements of this size or more a node of their own. At 0 the size of a node decides.",
                this::setPackedThreshold);
    }

    private void setPackedThreshold(Call call) {
        long bytes = ByteSizes.parse(call.arg(2).toString()).orElse(-1);
        if (bytes < 0 || bytes > MAX_PACKED_THRESHOLD_BYTES) {
            throw CommandError.of("argument must be a memory value bigger than 1 and smaller than 4gb");
        }
        settings.quicklistPackedThreshold = bytes;
        call.reply().ok();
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
