package dev.tazza.value;

import dev.tazza.bytes.SipHash;
import dev.tazza.config.EncodingSettings;
import java.util.random.RandomGenerator;

/** What the values of one server share. */
public record ValueContext(EncodingSettings limits, SipHash hasher, RandomGenerator random) {}
