package dev.tazza.benchmark;

import dev.tazza.bytes.LittleEndian;
import dev.tazza.bytes.Slice;
import java.util.SplittableRandom;

/** Numbered names of 16 bytes. Each is made in one buffer, so that fetching it costs no cache miss of its own. */
final class Names {
    private final byte[] bytes = Slice.of("element:00000000").toBytes();
    private final Slice name = new Slice();
    private final SplittableRandom random = new SplittableRandom(1);

    /** On loan until the next call. */
    Slice of(int number) {
        LittleEndian.putLong(bytes, Long.BYTES, number);
        return name.set(bytes, 0, bytes.length);
    }

    Slice anyBetween(int from, int to) {
        return of(random.nextInt(from, to));
    }
}
