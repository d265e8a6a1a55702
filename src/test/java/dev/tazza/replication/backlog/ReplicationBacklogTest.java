package dev.tazza.replication.backlog;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.bytes.Slice;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReplicationBacklogTest {
    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4})
    void holdsWhatAPlainArrayDoes(long seed) {
        RandomGenerator random = new SplittableRandom(seed);
        byte[] stream = new byte[3 << 20];
        random.nextBytes(stream);
        long origin = random.nextLong(1L << 40);
        ReplicationBacklog buffer = new ReplicationBacklog(origin);
        int released = 0;
        for (int written = 0; written < stream.length; ) {
            int length =
                    random.nextBoolean() ? ReplicationBacklog.BLOCK_BYTES * random.nextInt(4) : random.nextInt(9000);
            length = Math.min(length, stream.length - written);
            buffer.append(new Slice().set(stream, written, length));
            written += length;
            if (random.nextInt(10) == 0) {
                released = random.nextInt(released, written + 1);
                buffer.releaseBefore(origin + released);
            }

            assertEquals(origin + written, buffer.end());
            assertEquals(origin + released - released % ReplicationBacklog.BLOCK_BYTES, buffer.start());
            assertTrue(buffer.memoryBytes() < written - released + 2L * ReplicationBacklog.BLOCK_BYTES);
            for (int at = random.nextInt(released, written + 1); at < written; ) {
                Slice piece = buffer.read(origin + at, new Slice());
                assertTrue(!piece.isEmpty() && piece.matches(stream, at, piece.length()));
                at += piece.length();
            }
        }
    }
}
