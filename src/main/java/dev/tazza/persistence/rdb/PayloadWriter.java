package dev.tazza.persistence.rdb;

import dev.tazza.bytes.Crc64;
import dev.tazza.bytes.Slice;
import dev.tazza.config.RdbDialect;
import dev.tazza.config.SnapshotSettings;
import dev.tazza.encoding.Sds;
import dev.tazza.value.Value;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Writes one {@link ValuePayload} in bounded pieces. The value must stay unchanged meanwhile. */
public final class PayloadWriter {
    private final Value value;
    private final boolean compress;
    private final RdbDialect dialect;
    private @Nullable RdbQueue queue;
    private @Nullable Sds measured;
    private int version;
    private long checksum;

    public PayloadWriter(Value value, boolean compress, RdbDialect dialect) {
        this.value = value;
        this.compress = compress;
        this.dialect = dialect;
    }

    public PayloadWriter(Value value, SnapshotSettings settings) {
        this(value, settings.rdbcompression.get(), settings.rdbDialect.get());
    }

    /** The bytes that {@code value} takes in a file, without its type and key. */
    public static long serializedLength(Value value, boolean compress) {
        RdbQueue output = new RdbQueue(compress);
        output.addIfAny(new Codecs().of(value).write(value, output.tail()));
        long[] length = {0};
        output.sendAll(piece -> length[0] += piece.length());
        return length[0];
    }

    /** Finds the payload's length before it is written. A short one is kept, and a long one is encoded twice. */
    public long measure() {
        Sds start = new Sds();
        long[] length = {0};
        new PayloadWriter(value, compress, dialect).writeAll(piece -> {
            length[0] += piece.length();
            if (length[0] <= RdbOutput.MAX_COPIED_BYTES) {
                start.append(piece);
            }
        });
        measured = length[0] == start.length() ? start : null;
        return length[0];
    }

    /** Lends {@code receiver} the next pieces, and returns whether more are left. */
    public boolean writeMore(Consumer<Slice> receiver) {
        if (measured != null) {
            receiver.accept(measured.view(new Slice()));
            return false;
        }
        if (queue == null) {
            queue = begin();
        }
        queue.sendStep(piece -> {
            checksum = Crc64.update(checksum, piece.array(), piece.offset(), piece.length());
            receiver.accept(piece);
        });
        if (!queue.isEmpty()) {
            return true;
        }
        RdbOutput footer = queue.tail();
        Envelope.seal(footer, version, checksum);
        receiver.accept(footer.bytes());
        return false;
    }

    public void writeAll(Consumer<Slice> receiver) {
        while (writeMore(receiver)) {}
    }

    private RdbQueue begin() {
        ValueCodec<Value> codec = new Codecs(dialect).of(value);
        RdbType type = codec.typeOf(value);
        version = Math.max(RdbVersion.USUAL, type.sinceVersion);
        RdbQueue output = new RdbQueue(compress);
        output.tail().writeByte(type.code);
        output.addIfAny(codec.write(value, output.tail()));
        new Extras().write(codec, value, output.tail());
        return output;
    }
}
