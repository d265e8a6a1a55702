package dev.tazza.value;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import dev.tazza.bytes.SipHash;
import dev.tazza.bytes.Slice;
import dev.tazza.config.EncodingSettings;
import dev.tazza.config.Settings;
import dev.tazza.encoding.Elements;
import dev.tazza.encoding.hash.Field;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HashValueTest {
    private record Content(String value, long expiresAtMillis) {
        static Content of(Field field) {
            return field == null ? null : new Content(field.value().toString(), field.expiresAtMillis());
        }
    }

    private final Map<String, Content> model = new HashMap<>();

    @ParameterizedTest
    @CsvSource({"1, 0, 1500, hashtable", "2, 512, 60, listpackex", "3, 100, 400, hashtable", "4, 0, 10, hashtable"})
    void agreesWithAMapAsItGrowsAndShrinks(long seed, int maxPacked, int names, String lastEncoding) {
        RandomGenerator random = new SplittableRandom(seed);
        HashValue hash = create(maxPacked, random);
        for (int step = 0; step < 24_000; step++) {
            String name = name(random.nextInt(names));
            long expiry = step < 50 || random.nextBoolean() ? Field.NO_EXPIRY : 1 + random.nextInt(5000);
            if (random.nextInt(20) < (step / 4000 % 2 == 0 ? 15 : 1)) {
                Content content = new Content(Elements.any(random), expiry);
                assertEquals(
                        model.put(name, content) == null, hash.put(Slice.of(name), Slice.of(content.value()), expiry));
            } else if (step >= 50 && model.containsKey(name) && random.nextInt(4) == 0) {
                model.put(name, new Content(model.get(name).value(), expiry));
                hash.expireAt(Slice.of(name), expiry);
            } else {
                assertEquals(model.remove(name) != null, hash.remove(Slice.of(name)));
            }
            String probe = name(random.nextInt(names));
            assertEquals(model.get(probe), Content.of(hash.get(Slice.of(probe))));
            assertEquals(model.size(), hash.size());
            if (step % 1000 == 0) {
                checkWhole(hash, random);
                checkOrderOfExpiry((HashValue) hash.copy());
            }
        }
        assertEquals(lastEncoding, hash.encodingName());
        checkOrderOfExpiry(hash);
    }

    private void checkWhole(HashValue hash, RandomGenerator random) {
        Map<String, Content> found = new HashMap<>();
        long cursor = 0;
        do {
            cursor =
                    hash.scan(cursor, field -> assertNull(found.put(field.name().toString(), Content.of(field))));
        } while (cursor != 0);
        assertEquals(model, found);
        if (!model.isEmpty()) {
            Field drawn = hash.lottery(random).get();
            assertEquals(model.get(drawn.name().toString()), Content.of(drawn));
        }
    }

    /** Removes the fields that expire. */
    private void checkOrderOfExpiry(HashValue hash) {
        List<Long> times = new ArrayList<>();
        for (Field next; (next = hash.nextToExpire()) != null; ) {
            assertEquals(model.get(next.name().toString()), Content.of(next));
            times.add(next.expiresAtMillis());
            hash.remove(next.name().copy());
        }
        assertEquals(
                model.values().stream()
                        .map(Content::expiresAtMillis)
                        .filter(time -> time != Field.NO_EXPIRY)
                        .sorted()
                        .toList(),
                times);
    }

    private static String name(int number) {
        return number % 2 == 0 ? Integer.toString(number - 20) : "f".repeat(number % 300) + number;
    }

    private static HashValue create(int maxPacked, RandomGenerator random) {
        EncodingSettings limits = new Settings().encoding;
        limits.hashMaxListpackEntries.parse(Integer.toString(maxPacked));
        limits.hashMaxListpackValue.parse("20000");
        return ValueType.HASH.create(new ValueContext(limits, new SipHash(1, 2), random));
    }
}
