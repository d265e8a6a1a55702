package dev.tazza.replication.replica;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.config.ReplicationSettings;
import dev.tazza.config.Settings;
import dev.tazza.replication.backlog.ReplicationHistory;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;

class HandshakeTest {
    private static final String ID = "0123456789".repeat(4);
    private static final ReplicationSettings DEFAULTS = new Settings().replication;
    private static final String OPENING = "+PONG\r\n+OK\r\n+OK\r\n+OK\r\n";
    private static final List<String> CONVERSATIONS = List.of(
            OPENING + "\n\n+FULLRESYNC " + ID + " 17\r\n\n$88\r\n",
            OPENING + "+FULLRESYNC " + ID + " 0\r\n$EOF:" + ID + "\r\n",
            OPENING + "+CONTINUE " + ID + "\r\n");

    @Test
    void readsEachKindOfAnswer() {
        assertEquals(new Handshake.Offer(ID, 17, 88, ""), endOf(CONVERSATIONS.get(0)));
        assertEquals(new Handshake.Offer(ID, 0, 0, ID), endOf(CONVERSATIONS.get(1)));
        assertEquals(ID, endOf(CONVERSATIONS.get(2)));
        assertEquals("", endOf("-NOAUTH\r\n-ERR unknown\r\n-ERR unknown\r\n-ERR unknown\r\n+CONTINUE\r\n"));
        assertEquals(new Failure("PSYNC was refused: \"-LOADING\""), endOf(OPENING + "-LOADING\r\n"));
        assertEquals(new Failure("it sent a line of more than 4096 bytes"), endOf("x".repeat(5000)));
    }

    @Test
    void damagedAnswersEndInAFailureOrInSoundValues() {
        RandomGenerator random = new SplittableRandom(7);
        for (int run = 0; run < 5000; run++) {
            StringBuilder text = new StringBuilder(CONVERSATIONS.get(random.nextInt(CONVERSATIONS.size())));
            for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
                int at = random.nextInt(text.length());
                text.replace(
                        at, at + random.nextInt(4), String.valueOf("\r\n $+-09x\0\u00ff".charAt(random.nextInt(11))));
            }
            Object end = endOf(text.toString());
            if (end instanceof Handshake.Offer offer) {
                assertTrue(ReplicationHistory.isId(offer.id()) && offer.offset() >= 0, text::toString);
                assertTrue(offer.size() > 0 || offer.mark().length() == ReplicationHistory.ID_LENGTH, text::toString);
            } else if (end instanceof String id) {
                assertTrue(id.isEmpty() || ReplicationHistory.isId(id), text::toString);
            }
        }
    }

    private record Failure(String cause) {}

    private static Object endOf(String answers) {
        List<Object> ends = new ArrayList<>();
        Handshake.Outcome outcome = new Handshake.Outcome() {
            @Override
            public void answered(boolean accepted) {}

            @Override
            public void continued(String id) {
                ends.add(id);
            }

            @Override
            public void offered(Handshake.Offer offer) {
                ends.add(offer);
            }

            @Override
            public void failed(String cause) {
                ends.add(new Failure(cause));
            }
        };
        Handshake handshake = new Handshake(DEFAULTS, 6379, List.of("?", "-1"), request -> {}, outcome);
        ByteBuf input = Unpooled.copiedBuffer(answers, ISO_8859_1);
        while (ends.isEmpty() && input.isReadable()) {
            handshake.read(input);
        }
        if (ends.isEmpty()) {
            handshake.ended("cut");
        }
        assertEquals(1, ends.size(), answers);
        return ends.get(0);
    }
}
