package dev.tazza.value;

import dev.tazza.bytes.SipHash;
import dev.tazza.config.Settings;
import java.util.SplittableRandom;

/** Surroundings for values that are tested without a server. */
final class ValueContexts {
    private ValueContexts() {}

    static ValueContext seeded(long seed) {
        return new ValueContext(new Settings().encoding, new SipHash(seed, ~seed), new SplittableRandom(seed));
    }
}
