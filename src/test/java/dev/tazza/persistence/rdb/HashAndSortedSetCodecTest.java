package dev.tazza.persistence.rdb;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.bytes.SipHash;
import dev.tazza.bytes.Slice;
import dev.tazza.bytes.Words;
import dev.tazza.config.RdbDialect;
import dev.tazza.config.Settings;
import dev.tazza.encoding.Listpack;
import dev.tazza.encoding.Sds;
import dev.tazza.encoding.hash.Field;
import dev.tazza.value.HashValue;
import dev.tazza.value.Value;
import dev.tazza.value.ValueContext;
import dev.tazza.value.ValueType;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HashAndSortedSetCodecTest {
    private final ValueContext context =
            new ValueContext(new Settings().encoding, new SipHash(1, 2), new SplittableRandom(1));

    @ParameterizedTest
    @CsvSource({"3, HASH_LISTPACK_EX", "20000, HASH_METADATA"})
    void carriesExpiriesThroughAnyNumberOfSteps(int fields, RdbType type) {
        HashValue hash = ValueType.HASH.create(context);
        for (int i = 0; i < fields; i++) {
            hash.put(Slice.of("field" + i), Slice.of(i), i % 3 == 0 ? Field.NO_EXPIRY : 1_700_000_000_000L - i);
        }
        HashCodec codec = new HashCodec(RdbDialect.REDIS);
        assertEquals(type, codec.typeOf(hash));
        RdbOutput out = new RdbOutput(true);
        Sds bytes = new Sds();
        ValueCodec.Remainder rest = codec.write(hash, out);
        for (boolean more = rest != null; more; more = rest.writeMore(out)) {
            bytes.append(out.bytes());
            out.clear();
        }
        bytes.append(out.bytes());

        assertEquals(contentOf(hash), contentOf(readHash(type, bytes.view(new Slice()))));
    }

    @Test
    void readsTheAbsoluteTimesOfTheReleaseCandidates() {
        Map<String, String> expected = Map.of("a", "x until 9", "b", "y");
        assertEquals(
                expected, contentOf(readHash(RdbType.HASH_METADATA_PRE_GA, Slice.of("\2" + "\11\1a\1x" + "\0\1b\1y"))));
        assertEquals(expected, contentOf(readHash(RdbType.HASH_LISTPACK_EX_PRE_GA, listpack("a x 9 b y 0"))));
    }

    @Test
    void readsAZipmapWithSpareBytesAndALongValue() {
        String value = "v".repeat(300);
        String zipmap = "\2" + "\1a\1\2x.." + "\1b\376\54\1\0\0\0" + value + "\377";
        HashValue hash = readHash(RdbType.HASH_ZIPMAP, string(Slice.of(zipmap)));
        assertEquals(Map.of("a", "x", "b", value), contentOf(hash));
        assertEquals("hashtable", hash.encodingName());
        for (int length = 0; length < zipmap.length(); length++) {
            Slice cut = string(Slice.of(zipmap.substring(0, length)));
            assertThrows(RdbException.class, () -> readHash(RdbType.HASH_ZIPMAP, cut));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "HASH_LISTPACK, a x b, middle of an entry",
        "HASH_LISTPACK, 7 x b y 7 z, Duplicate field",
        "HASH_LISTPACK_EX_PRE_GA, a x 9 b y 8, not in order",
        "HASH_LISTPACK_EX_PRE_GA, a x 0 b y 8, not in order",
        "HASH_LISTPACK_EX_PRE_GA, a x soon, Invalid expiry",
        "HASH_LISTPACK_EX_PRE_GA, a x 281474976710656, Invalid expiry",
        "SORTED_SET_LISTPACK, a 1 a 2, Duplicate member",
        "SORTED_SET_LISTPACK, a 2 b 1, out of order",
        "SORTED_SET_LISTPACK, b 1 a 1, out of order",
        "SORTED_SET_LISTPACK, a nan, not a number"
    })
    void refusesAListpackThatCommandsCouldNotRelyOn(RdbType type, String elements, String cause) {
        Value value = type.valueType.create(context);
        RdbInput in = new RdbInput(listpack(elements));
        RdbException refusal =
                assertThrows(RdbException.class, () -> new Codecs().of(value).read(type, in, value));
        assertTrue(refusal.getMessage().contains(cause), refusal::getMessage);
    }

    private HashValue readHash(RdbType type, Slice bytes) {
        HashValue hash = ValueType.HASH.create(context);
        RdbInput in = new RdbInput(bytes);
        new HashCodec(RdbDialect.REDIS).read(type, in, hash);
        assertTrue(in.isAtEnd());
        return hash;
    }

    private static Map<String, String> contentOf(HashValue hash) {
        Map<String, String> content = new HashMap<>();
        hash.forEach(field -> content.put(
                field.name().toString(), field.value() + (field.expires() ? " until " + field.expiresAtMillis() : "")));
        return content;
    }

    private static Slice listpack(String elements) {
        Sds bytes = new Sds();
        Listpack pack = new Listpack(bytes);
        pack.clear();
        Words.split(Slice.of(elements)).forEach(pack::append);
        return string(bytes.view(new Slice()));
    }

    private static Slice string(Slice bytes) {
        RdbOutput out = new RdbOutput(false);
        out.writeString(bytes);
        return out.bytes();
    }
}
