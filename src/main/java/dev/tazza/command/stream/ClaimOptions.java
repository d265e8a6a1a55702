package dev.tazza.command.stream;

import dev.tazza.encoding.stream.StreamId;
import dev.tazza.engine.Arguments;
import dev.tazza.engine.Call;
import dev.tazza.resp.CommandError;
import java.util.ArrayList;
import java.util.List;

/** The arguments of XCLAIM after the consumer's name. */
final class ClaimOptions {
    final long minIdleMillis;
    final List<StreamId> ids = new ArrayList<>();
    long deliveredAtMillis = -1;
    boolean force;
    boolean idsOnly;
    StreamId lastId = StreamId.MIN;

    private long retryCount = -1;

    ClaimOptions(Call call) {
        Arguments arguments = call.argumentsFrom(4);
        minIdleMillis = arguments.nextLong("Invalid min-idle-time argument for XCLAIM");
        for (StreamId id;
                arguments.hasNext() && (id = StreamIds.exactOrNull(arguments.peek())) != null;
                arguments.next()) {
            ids.add(id);
        }
        while (arguments.hasNext()) {
            takeOption(arguments, call.nowMillis());
        }
        // No entry is delivered in the future or before the epoch.
        if (deliveredAtMillis < 0 || deliveredAtMillis > call.nowMillis()) {
            deliveredAtMillis = call.nowMillis();
        }
    }

    /** The count of deliveries of an entry that had {@code before}. */
    long deliveries(long before) {
        return retryCount >= 0 ? retryCount : before + (idsOnly || before == Long.MAX_VALUE ? 0 : 1);
    }

    private void takeOption(Arguments arguments, long nowMillis) {
        if (arguments.take("FORCE")) {
            force = true;
        } else if (arguments.take("JUSTID")) {
            idsOnly = true;
        } else if (arguments.take("IDLE", 1)) {
            deliveredAtMillis = nowMillis - arguments.nextLong("Invalid IDLE option argument for XCLAIM");
        } else if (arguments.take("TIME", 1)) {
            deliveredAtMillis = arguments.nextLong("Invalid TIME option argument for XCLAIM");
        } else if (arguments.take("RETRYCOUNT", 1)) {
            retryCount = arguments.nextLong("Invalid RETRYCOUNT option argument for XCLAIM");
        } else if (arguments.take("LASTID", 1)) {
            lastId = StreamIds.exact(arguments.next());
        } else {
            throw CommandError.of("Unrecognized XCLAIM option '" + arguments.peek() + "'");
        }
    }
}
