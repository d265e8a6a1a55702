package dev.tazza.persistence.rdb;

import dev.tazza.bytes.Crc64;
import dev.tazza.bytes.Slice;
import dev.tazza.config.EvictionPolicy;
import dev.tazza.config.RdbDialect;
import dev.tazza.keyspace.Database;
import dev.tazza.keyspace.SavedKey;
import dev.tazza.keyspace.SnapshotWalk;
import dev.tazza.value.Value;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Writes an RDB file of the oldest version that holds the data.
 *
 * <pre>
 * file:  | magic and version, 9 | AUX field ... | library ... | SELECT_DB or key ... | EOF | CRC-64, 8 |
 * key:   | extras | expiry | idle time or frequency | type | name | value |          the first three only if needed
 * </pre>
 */
public final class RdbFormat implements SnapshotFormat {
    private static final Logger LOG = LoggerFactory.getLogger(RdbFormat.class);

    /** What a file is to hold beside the keys, and how. */
    public record Options(
            Map<String, String> aux,
            List<Slice> libraries,
            EvictionPolicy policy,
            RdbDialect dialect,
            boolean compress,
            boolean checksum) {}

    private final Options options;

    private final Extras extras = new Extras();
    private final Map<Integer, SnapshotWalk.Extent> unannounced = new HashMap<>();
    private Codecs codecs = new Codecs();
    private long checksum;

    public RdbFormat(Options options) {
        this.options = options;
    }

    /** Whether {@code start}, the first bytes of a file, says that it is in this format. */
    public static boolean isStartOfFile(Slice start) {
        return RdbVersion.beginsHeader(start);
    }

    @Override
    public boolean compresses() {
        return options.compress;
    }

    @Override
    public void writeHeader(List<SnapshotWalk.Extent> extents, RdbOutput out) {
        int needed =
                extents.stream().mapToInt(SnapshotWalk.Extent::rdbVersion).max().orElse(0);
        int version = RdbVersion.toWrite(needed, options.dialect);
        if (options.dialect == RdbDialect.VALKEY && needed > RdbVersion.FIELD_EXPIRY) {
            LOG.warn("Valkey cannot load this snapshot: there are arrays, or streams with state that only Redis has.");
        }
        codecs = new Codecs(version == RdbVersion.VALKEY ? RdbDialect.VALKEY : RdbDialect.REDIS);
        out.writeRaw(RdbVersion.header(version));
        options.aux.forEach((name, value) -> {
            out.writeByte(Opcode.AUX);
            out.writeString(Slice.of(name));
            out.writeString(Slice.of(value));
        });
        LibraryPayload.writeLibraries(options.libraries, out);
        extents.forEach(extent -> unannounced.put(extent.database(), extent));
    }

    @Override
    public void writeSelect(int database, RdbOutput out) {
        out.writeByte(Opcode.SELECT_DB);
        out.writeLength(database);
        SnapshotWalk.Extent extent = unannounced.remove(database);
        if (extent != null) {
            out.writeByte(Opcode.RESIZE_DB);
            out.writeLength(extent.keys());
            out.writeLength(extent.expiringKeys());
        }
    }

    @Override
    public ValueCodec.@Nullable Remainder writeKey(SavedKey key, RdbOutput out) {
        Value value = key.value();
        ValueCodec<Value> codec = codecs.of(value);
        extras.write(codec, value, out);
        if (key.expiresAtMillis() != Database.NO_EXPIRY) {
            out.writeByte(Opcode.EXPIRY_MILLIS);
            out.writeLong(key.expiresAtMillis());
        }
        if (options.policy.isLru()) {
            out.writeByte(Opcode.IDLE);
            out.writeLength(key.idleSeconds());
        } else if (options.policy.isLfu()) {
            out.writeByte(Opcode.FREQUENCY);
            out.writeByte(key.frequency());
        }
        out.writeByte(codec.typeOf(value).code);
        out.writeString(key.key());
        return codec.write(value, out);
    }

    @Override
    public void sending(Slice bytes) {
        if (options.checksum) {
            checksum = Crc64.update(checksum, bytes.array(), bytes.offset(), bytes.length());
        }
    }

    @Override
    public void writeFooter(RdbOutput out) {
        out.writeByte(Opcode.EOF);
        sending(out.bytes());
        out.writeLong(checksum);
    }
}
