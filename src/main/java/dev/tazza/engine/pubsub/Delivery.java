package dev.tazza.engine.pubsub;

import dev.tazza.bytes.Slice;
import dev.tazza.resp.ReplyWriter;
import java.util.Set;

/**
 * Sends one message to many subscribers. It is encoded once: the two protocol versions differ only in the first
 * byte, which is set for each subscriber in turn.
 */
final class Delivery {
    /** A larger payload goes straight from the request to each subscriber, and not through the frame. */
    private static final int FRAMED_PAYLOAD_BYTES = 4096;

    private static final Slice MESSAGE = Slice.of("message");
    private static final Slice PATTERN_MESSAGE = Slice.of("pmessage");
    private static final Slice SHARD_MESSAGE = Slice.of("smessage");

    private final ReplyWriter encoder = new ReplyWriter();
    private final Slice frame = new Slice();

    /** Returns how many of {@code audience}, who are subscribed to {@code name}, were still there to get it. */
    int send(Set<Subscriber> audience, SubscriptionKind kind, Slice name, Slice channel, Slice payload) {
        boolean framed = payload.length() <= FRAMED_PAYLOAD_BYTES;
        encoder.clear();
        encodeHead(kind, name, channel);
        if (framed) {
            encoder.bulk(payload);
        }
        if (encoder.overflowed()) {
            throw new OutOfMemoryError("No room to encode a message");
        }
        encoder.contents(frame);
        int reached = 0;
        for (Subscriber subscriber : audience) {
            if (!subscriber.client.isLeaving()) {
                ReplyWriter outbox = subscriber.client.outbox();
                frame.array()[frame.offset()] = (byte) (outbox.isResp3() ? '>' : '*');
                outbox.raw(frame);
                if (!framed) {
                    outbox.bulk(payload);
                }
                reached++;
            }
        }
        encoder.clear();
        frame.clear();
        return reached;
    }

    private void encodeHead(SubscriptionKind kind, Slice name, Slice channel) {
        if (kind == SubscriptionKind.PATTERN) {
            encoder.array(4);
            encoder.bulk(PATTERN_MESSAGE);
            encoder.bulk(name);
        } else {
            encoder.array(3);
            encoder.bulk(kind == SubscriptionKind.CHANNEL ? MESSAGE : SHARD_MESSAGE);
        }
        encoder.bulk(channel);
    }
}
