package dev.tazza.command.debug;

import dev.tazza.bytes.Digests;
import dev.tazza.bytes.Slice;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.HexFormat;

/** Twenty bytes that sum data up by SHA-1, in steps that give the same result as in Redis. They start as zeros. */
final class Digest {
    private static final int BYTES = 20;

    private final MessageDigest sha1 = Digests.sha1();
    private final byte[] state = new byte[BYTES];

    Digest clear() {
        Arrays.fill(state, (byte) 0);
        return this;
    }

    /** Takes in an element of a set: the order of such calls makes no difference. */
    Digest add(Slice bytes) {
        byte[] hash = Digests.hash(sha1, bytes);
        for (int i = 0; i < BYTES; i++) {
            state[i] ^= hash[i];
        }
        return this;
    }

    Digest add(Digest part) {
        return add(Slice.of(part.state));
    }

    /** Takes in the next element of a sequence. */
    Digest append(Slice bytes) {
        add(bytes);
        System.arraycopy(sha1.digest(state), 0, state, 0, BYTES);
        return this;
    }

    Digest append(int number) {
        return append(Slice.of(ByteBuffer.allocate(Integer.BYTES).putInt(number).array()));
    }

    String toHex() {
        return HexFormat.of().formatHex(state);
    }
}
