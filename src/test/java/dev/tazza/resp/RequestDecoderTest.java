package dev.tazza.resp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.bytes.Slice;
import dev.tazza.testing.Cli;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RequestDecoderTest {
    private static final long MAX_BULK_BYTES = 512 << 20;

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void decodesTheSameHoweverTheBytesAreSplit(long seed) {
        Random random = new Random(seed);
        List<List<String>> requests = new ArrayList<>();
        StringBuilder wire = new StringBuilder();
        for (int i = 0; i < 500; i++) {
            boolean inline = random.nextInt(4) == 0;
            List<String> words = Stream.generate(() -> inline ? "w" + random.nextInt(1000) : randomBytes(random))
                    .limit(1 + random.nextInt(12))
                    .toList();
            requests.add(words);
            wire.append(inline ? String.join(" ", words) + (random.nextBoolean() ? "\n" : "\r\n") : Cli.encode(words));
        }
        for (int longest : new int[] {1, 7, 5000, wire.length()}) {
            assertEquals(requests, decode(wire.toString(), () -> 1 + random.nextInt(longest)));
        }
    }

    @Test
    void damagedInputGivesTheSameOutcomeWholeOrInPieces() {
        Random random = new Random(4);
        String sound = Cli.encode(List.of("SET", "key", "a longer value")) + "GET \"k\\x41\" 'y'\r\n*0\r\n"
                + Cli.encode(List.of("PING"));
        String alphabet = "*$\r\n-+019\"'\\ \0\377";
        for (int round = 0; round < 30_000; round++) {
            StringBuilder wire = new StringBuilder(sound);
            for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
                int at = random.nextInt(wire.length());
                wire.replace(
                        at,
                        at + random.nextInt(2),
                        alphabet.substring(random.nextInt(alphabet.length())).substring(0, random.nextInt(2)));
            }
            assertEquals(
                    decode(wire.toString(), wire::length),
                    decode(wire.toString(), () -> 1 + random.nextInt(3)),
                    wire::toString);
        }
    }

    @Test
    void aDeclaredLengthReservesNothing() {
        RequestDecoder decoder = new RequestDecoder();
        decoder.append(Unpooled.copiedBuffer("*2000000000\r\n$536870912\r\nabc", ISO_8859_1));
        assertNull(decoder.decode(MAX_BULK_BYTES, true));
        assertTrue(decoder.memoryBytes() < 1024);
    }

    private static String randomBytes(Random random) {
        byte[] bytes = new byte[random.nextInt(random.nextInt(100) == 0 ? 3000 : 30)];
        random.nextBytes(bytes);
        return new String(bytes, ISO_8859_1);
    }

    /** The requests, and last of all any error as a request of one word. */
    private static List<List<String>> decode(String wire, IntSupplier pieceLength) {
        RequestDecoder decoder = new RequestDecoder();
        List<List<String>> decoded = new ArrayList<>();
        for (ByteBuf input = Unpooled.wrappedBuffer(wire.getBytes(ISO_8859_1)); input.isReadable(); ) {
            decoder.append(input.readSlice(Math.min(input.readableBytes(), pieceLength.getAsInt())));
            RequestBatch batch = decoder.decode(MAX_BULK_BYTES, true);
            if (batch == null) {
                continue;
            }
            IntStream.range(0, batch.requests())
                    .forEach(request -> decoded.add(IntStream.range(0, batch.argumentCount(request))
                            .mapToObj(
                                    i -> batch.argument(request, i, new Slice()).toString())
                            .toList()));
            if (batch.error() != null) {
                decoded.add(List.of(batch.error()));
            }
            decoder.recycle(batch);
        }
        return decoded;
    }
}
