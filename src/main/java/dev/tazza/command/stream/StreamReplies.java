package dev.tazza.command.stream;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.stream.GroupConsumer;
import dev.tazza.encoding.stream.PendingEntry;
import dev.tazza.encoding.stream.StreamCursor;
import dev.tazza.encoding.stream.StreamId;
import dev.tazza.resp.ReplyWriter;

/** Writes IDs and entries, through one buffer. */
final class StreamReplies {
    private final byte[] digits = new byte[StreamId.MAX_TEXT_LENGTH];
    private final Slice text = new Slice();

    /** The ID as text, on loan until the next call. */
    Slice text(StreamId id) {
        return text.set(digits, 0, id.print(digits));
    }

    void id(ReplyWriter reply, StreamId id) {
        reply.bulk(text(id));
    }

    /** The entry that the cursor is on. */
    void entry(ReplyWriter reply, StreamCursor cursor) {
        reply.array(2);
        idAndPairs(reply, cursor);
    }

    /** As XREADGROUP CLAIM gives an entry: with how long it had waited, and how often it had been delivered. */
    void entry(ReplyWriter reply, StreamCursor cursor, long idleMillis, long deliveries) {
        reply.array(4);
        idAndPairs(reply, cursor);
        reply.integer(idleMillis);
        reply.integer(deliveries);
    }

    /** The name of its consumer, which is empty for a nacked entry. */
    static void owner(ReplyWriter reply, PendingEntry entry) {
        GroupConsumer owner = entry.owner();
        reply.bulk(owner == null ? new Slice() : owner.name());
    }

    /** An array of the cursor's next entries, at most {@code limit}. */
    void entries(ReplyWriter reply, StreamCursor cursor, long limit) {
        long mark = reply.begin();
        long count = 0;
        for (; count < limit && !reply.overflowed() && cursor.next(); count++) {
            entry(reply, cursor);
        }
        reply.endArray(mark, count);
    }

    private void idAndPairs(ReplyWriter reply, StreamCursor cursor) {
        id(reply, cursor.id());
        reply.array(2L * cursor.pairCount());
        for (int i = 0; i < cursor.pairCount() && !reply.overflowed(); i++) {
            reply.bulk(cursor.nextName());
            reply.bulk(cursor.nextValue());
        }
    }
}
