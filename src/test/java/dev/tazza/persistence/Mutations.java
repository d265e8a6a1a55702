package dev.tazza.persistence;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.Sds;
import java.util.random.RandomGenerator;

/** Damages bytes in the ways that find bugs in parsers. */
public final class Mutations {
    private static final int[] TELLING_BYTES = {
        0, 1, 0x3F, 0x40, 0x7F, 0x80, 0x81, 0xC0, 0xC3, 0xF0, 0xFE, 0xFF, '9', '\n', '*'
    };

    private Mutations() {}

    public static byte[] mutate(byte[] original, RandomGenerator random) {
        Sds bytes = new Sds(original.clone());
        for (int edits = 1 + random.nextInt(3); edits > 0 && bytes.length() > 1; edits--) {
            int at = random.nextInt(bytes.length());
            switch (random.nextInt(10)) {
                case 0 -> bytes.resize(at);
                case 1 -> bytes.splice(at, 1, 0);
                case 2 -> bytes.splice(at, 0, 1);
                case 3, 4 -> bytes.array()[at] = (byte) TELLING_BYTES[random.nextInt(TELLING_BYTES.length)];
                case 5, 6 -> bytes.array()[at] += (byte) (random.nextBoolean() ? 1 : -1);
                case 7 -> bytes.array()[at] = bytes.array()[random.nextInt(bytes.length())];
                default -> bytes.array()[at] ^= (byte) (1 << random.nextInt(8));
            }
        }
        return bytes.view(new Slice()).toBytes();
    }
}
