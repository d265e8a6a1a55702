package dev.tazza.command.stream;

import com.dynatrace.hash4j.hashing.HashStream128;
import com.dynatrace.hash4j.hashing.HashValue128;
import com.dynatrace.hash4j.hashing.Hashing;
import dev.tazza.bytes.LittleEndian;
import dev.tazza.bytes.Slice;
import dev.tazza.encoding.stream.EntryWords;
import dev.tazza.engine.Arguments;
import dev.tazza.engine.Effect;
import dev.tazza.resp.CommandError;
import org.jspecify.annotations.Nullable;

/**
 * XADD's IDMP or IDMPAUTO.
 *
 * @param givenIid null if the entry's content stands for it
 */
record IdempotenceOptions(Slice producer, @Nullable Slice givenIid) {
    static final String SYNTAX = "[IDMPAUTO pid | IDMP pid iid]";

    /** Steps over one of the two if it comes next. */
    static @Nullable IdempotenceOptions take(Arguments arguments, boolean alreadyGiven) {
        boolean automatic = arguments.take("IDMPAUTO", 1);
        if (!automatic && !arguments.take("IDMP", 2)) {
            return null;
        }
        refuseIf(alreadyGiven, "IDMP/IDMPAUTO specified multiple times");
        Slice producer = arguments.next();
        refuseIf(producer.isEmpty(), (automatic ? "IDMPAUTO" : "IDMP") + " requires a non-empty producer ID");
        Slice iid = automatic ? null : arguments.next();
        refuseIf(iid != null && iid.isEmpty(), "IDMP requires a non-empty idempotent ID");
        return new IdempotenceOptions(producer, iid);
    }

    Slice iid(EntryWords words) {
        return givenIid != null ? givenIid : fingerprint(words);
    }

    Effect addTo(Effect effect) {
        return givenIid == null
                ? effect.add("IDMPAUTO").add(producer)
                : effect.add("IDMP").add(producer).add(givenIid);
    }

    /**
     * Sixteen bytes that do not depend on the order of the pairs. They are stored in RDB files, so they are those that
     * Redis computes: each pair's XXH3-128 over name, length of name and value; then the sums of the halves, each mixed
     * with the rotated exclusive or of the other half.
     */
    private static Slice fingerprint(EntryWords words) {
        HashStream128 hasher = Hashing.xxh3_128().hashStream();
        long[] sums = new long[2];
        long[] parities = new long[2];
        for (int i = 0; i < words.count(); i += 2) {
            Slice name = words.get(i);
            Slice value = words.get(i + 1);
            HashValue128 pair = hasher.reset()
                    .putBytes(name.array(), name.offset(), name.length())
                    .putLong(name.length())
                    .putBytes(value.array(), value.offset(), value.length())
                    .get();
            long[] halves = {pair.getLeastSignificantBits(), pair.getMostSignificantBits()};
            for (int half = 0; half < 2; half++) {
                sums[half] += halves[half];
                parities[half] ^= halves[half];
            }
        }
        byte[] fingerprint = new byte[2 * Long.BYTES];
        for (int half = 0; half < 2; half++) {
            LittleEndian.putLong(fingerprint, half * Long.BYTES, sums[half] ^ Long.rotateLeft(parities[1 - half], 1));
        }
        return Slice.of(fingerprint);
    }

    private static void refuseIf(boolean wrong, String complaint) {
        if (wrong) {
            throw CommandError.malformed("syntax error, " + complaint);
        }
    }
}
