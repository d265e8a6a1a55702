package dev.tazza.value;

import static java.util.Objects.requireNonNull;

import dev.tazza.config.EncodingSettings;
import dev.tazza.encoding.stream.EntryWords;
import dev.tazza.encoding.stream.StreamId;
import dev.tazza.encoding.stream.StreamLog;

/** A stream. It has one encoding, a {@link StreamLog}, and it stays when its last entry goes. */
public final class StreamValue extends Value {
    StreamValue(ValueSlot slot, ValueContext context) {
        super(slot, context);
    }

    @Override
    public ValueType<StreamValue> type() {
        return ValueType.STREAM;
    }

    @Override
    public String encodingName() {
        return "stream";
    }

    @Override
    public void clear() {
        slot.store(new StreamLog());
        slot.form(0);
        EncodingSettings limits = context.limits();
        log().configureDeduplication((int) limits.streamIdmpDuration.get(), (int) limits.streamIdmpMaxSize.get());
    }

    @Override
    public boolean isExhausted() {
        return false;
    }

    public StreamLog log() {
        return (StreamLog) requireNonNull(slot.structure());
    }

    /** Adds an entry, in a new node if the last has reached the configured size. */
    public void append(StreamId id, EntryWords words) {
        EncodingSettings limits = context.limits();
        log().append(id, words, limits.streamNodeMaxBytes.get(), limits.streamNodeMaxEntries.get());
    }
}
