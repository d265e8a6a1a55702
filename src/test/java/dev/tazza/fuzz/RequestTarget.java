package dev.tazza.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.bytes.Slice;
import dev.tazza.resp.RequestBatch;
import dev.tazza.resp.RequestDecoder;
import dev.tazza.testing.Cli;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A connection's bytes give the same requests however they are split, and the same again once written out. */
final class RequestTarget implements FuzzTarget {
    private static final long MAX_BULK_BYTES = 512 << 20;

    private record Outcome(List<List<String>> requests, String error) {}

    @Override
    public List<String> seeds() {
        return List.of(
                Cli.encode(List.of("SET", "key", "a value\r\n", "")) + Cli.encode(List.of("PING")),
                "GET \"k\\x41\\n\" 'it\\'s'\r\n\nPING\n",
                "*0\r\n*-1\r\n" + Cli.encode(List.of("ECHO", "e".repeat(130))));
    }

    @Override
    public boolean accepts(String wire) {
        Outcome whole = decode(wire, wire.length(), true);
        assertEquals(whole, decode(wire, 1 + wire.length() % 7, true));
        assertEquals(decode(wire, wire.length(), false), decode(wire, 1, false));
        String clean = whole.requests.stream().map(Cli::encode).collect(Collectors.joining());
        assertEquals(new Outcome(whole.requests, null), decode(clean, clean.length(), true));
        return whole.error == null;
    }

    private static Outcome decode(String wire, int pieceLength, boolean authenticated) {
        RequestDecoder decoder = new RequestDecoder();
        List<List<String>> requests = new ArrayList<>();
        for (ByteBuf input = Unpooled.wrappedBuffer(wire.getBytes(ISO_8859_1)); input.isReadable(); ) {
            decoder.append(input.readSlice(Math.min(input.readableBytes(), pieceLength)));
            for (RequestBatch batch; (batch = decoder.decode(MAX_BULK_BYTES, authenticated)) != null; ) {
                for (int request = 0; request < batch.requests(); request++) {
                    requests.add(wordsOf(batch, request));
                }
                if (batch.error() != null) {
                    return new Outcome(requests, batch.error());
                }
                decoder.recycle(batch);
            }
            assertTrue(decoder.memoryBytes() < 1024 + 64L * wire.length(), "memory follows the bytes received");
        }
        return new Outcome(requests, null);
    }

    private static List<String> wordsOf(RequestBatch batch, int request) {
        return IntStream.range(0, batch.argumentCount(request))
                .mapToObj(i -> batch.argument(request, i, new Slice()).toString())
                .toList();
    }
}
