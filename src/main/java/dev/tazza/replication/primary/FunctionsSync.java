package dev.tazza.replication.primary;

import dev.tazza.bytes.Slice;
import dev.tazza.persistence.rdb.SnapshotEncoder;
import dev.tazza.persistence.rdb.SnapshotFormat;
import dev.tazza.replication.backlog.ReplicationStream;
import java.util.List;

/** A snapshot of the function libraries at most, as {@code redis-cli --functions-rdb} asks for. It is made at once. */
final class FunctionsSync extends FullSync {
    FunctionsSync(Replica receiver, SnapshotFormat format, String mark) {
        super(List.of(receiver));
        payload.append(Slice.of(ReplicationStream.EOF_MARK_PREFIX + mark + "\r\n"));
        SnapshotEncoder encoder = new SnapshotEncoder(format, payload::append);
        encoder.begin(List.of());
        encoder.end();
        Throwable failure = encoder.failure();
        if (failure != null) {
            abandon(failure);
        }
        payload.append(Slice.of(mark));
        complete();
    }

    @Override
    boolean endsWithMark() {
        return true;
    }
}
