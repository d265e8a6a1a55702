package dev.tazza.command.support;

import dev.tazza.config.type.NumberSetting;
import dev.tazza.encoding.Sds;
import dev.tazza.engine.Call;
import dev.tazza.resp.CommandError;

/** How long a command may make a string. */
public final class StringLimit {
    /** Leaves room for a bit field that starts in the last byte. */
    private static final int CEILING_BYTES = Sds.MAX_LENGTH - Long.BYTES;

    private final NumberSetting protoMaxBulkLen;

    public StringLimit(NumberSetting protoMaxBulkLen) {
        this.protoMaxBulkLen = protoMaxBulkLen;
    }

    /** The setting does not bind a primary or a log, whose commands have already run elsewhere. */
    public int maxBytes(Call call) {
        return (int) Math.min(call.client().isReplaying() ? Long.MAX_VALUE : protoMaxBulkLen.get(), CEILING_BYTES);
    }

    /** The length of a string that has {@code added} bytes after {@code offset}, if that is allowed. */
    public int lengthAfter(Call call, long offset, int added) {
        if (offset > maxBytes(call) - added) {
            throw CommandError.of("string exceeds maximum allowed size (proto-max-bulk-len)");
        }
        return (int) offset + added;
    }
}
