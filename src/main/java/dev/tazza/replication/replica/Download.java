package dev.tazza.replication.replica;

import dev.tazza.bytes.Slice;
import dev.tazza.engine.Scheduler;
import dev.tazza.persistence.RdbFileLoader;
import dev.tazza.persistence.StagedDataset;
import dev.tazza.persistence.rdb.RdbInput;
import dev.tazza.persistence.rdb.RdbLoader;
import dev.tazza.replication.backlog.ReplicationHistory;
import io.netty.buffer.ByteBuf;
import java.io.IOException;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** A snapshot that is arriving. A thread of its own parses it into a dataset beside the live one as it comes. */
final class Download implements PrimaryConnection.Reader {
    /** Hears how it goes, on the executor thread. */
    interface Outcome {

        /** Called between commands. The dataset is whole and sound. */
        void parsed(StagedDataset dataset, RdbLoader.Result result);

        void failed(String cause);
    }

    final Handshake.Offer offer;

    private final PrimaryConnection connection;
    private final Scheduler scheduler;
    private final Outcome outcome;
    private final TransferBuffer pipe;
    private final byte[] lastBytes = new byte[ReplicationHistory.ID_LENGTH];
    private @Nullable Thread parser;
    private long receivedBytes;
    private boolean arrived;
    private volatile boolean cancelled;

    Download(Handshake.Offer offer, PrimaryConnection connection, Scheduler scheduler, Outcome outcome) {
        this.offer = offer;
        this.connection = connection;
        this.scheduler = scheduler;
        this.outcome = outcome;
        pipe = new TransferBuffer(() -> post(() -> connection.reading(!arrived)));
    }

    /** {@code progress} is told on the parser's thread, after each key, how many bytes have been parsed. */
    void start(StagedDataset dataset, LongConsumer progress) {
        parser = scheduler.newThread("tazza-sync", () -> parse(dataset, progress));
        parser.setDaemon(true);
        parser.start();
        connection.handTo(this);
    }

    /** The outcome hears nothing more. */
    void cancel() {
        cancelled = true;
        if (parser != null) {
            parser.interrupt();
        }
    }

    /** Whether the last byte is here, though it may not have been parsed. */
    boolean hasArrived() {
        return arrived;
    }

    long receivedBytes() {
        return receivedBytes;
    }

    @Override
    public void read(ByteBuf input) {
        long wanted = offer.isSized() ? offer.size() - receivedBytes : Long.MAX_VALUE;
        byte[] chunk = new byte[(int) Math.min(wanted, input.readableBytes())];
        input.readBytes(chunk);
        receivedBytes += chunk.length;
        arrived = offer.isSized() ? receivedBytes == offer.size() : endsWithMark(chunk);
        if (!pipe.offer(chunk) || arrived) {
            connection.reading(false);
        }
        if (arrived) {
            pipe.end();
        }
    }

    @Override
    public void ended(String cause) {
        outcome.failed(cause + " after " + receivedBytes + " bytes of the snapshot");
    }

    private boolean endsWithMark(byte[] chunk) {
        int fresh = Math.min(chunk.length, lastBytes.length);
        System.arraycopy(lastBytes, fresh, lastBytes, 0, lastBytes.length - fresh);
        System.arraycopy(chunk, chunk.length - fresh, lastBytes, lastBytes.length - fresh, fresh);
        return Slice.of(offer.mark()).matches(lastBytes, 0, lastBytes.length);
    }

    private void parse(StagedDataset dataset, LongConsumer progress) {
        try {
            RdbInput in = new RdbInput(pipe, offer.isSized() ? offer.size() : RdbInput.UNKNOWN_LENGTH);
            RdbLoader.Result result = dataset.read(in, Set.of(RdbLoader.Option.KEEP_EXPIRED), () -> {
                if (cancelled) {
                    throw new CancellationException();
                }
                progress.accept(in.offset());
            });
            boolean endsHere = offer.isSized()
                    ? in.isAtEnd()
                    : in.readRaw(ReplicationHistory.ID_LENGTH).equals(Slice.of(offer.mark()));
            if (!endsHere || pipe.read() >= 0) {
                throw in.corrupt("The snapshot does not end where it should");
            }
            post(() -> outcome.parsed(dataset, result));
        } catch (IOException | RuntimeException | OutOfMemoryError e) {
            post(() -> outcome.failed("its snapshot does not load: " + RdbFileLoader.describe(e)));
        }
    }

    private void post(Runnable step) {
        scheduler.post(() -> {
            if (!cancelled) {
                step.run();
            }
        });
    }
}
