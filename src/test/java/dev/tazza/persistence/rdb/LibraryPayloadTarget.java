package dev.tazza.persistence.rdb;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.tazza.bytes.Slice;
import dev.tazza.fuzz.ServerTarget;
import java.nio.file.Path;
import java.util.List;

/**
 * The input is sealed with a sound checksum and given to FUNCTION RESTORE, which also parses and runs each library. A
 * payload that is refused changes no library, and those that are taken load again from their own dump.
 */
public final class LibraryPayloadTarget extends ServerTarget {
    private static final int FOOTER_BYTES = 10;
    private static final String RESIDENT = "#!lua name=resident\nredis.register_function('stay', function() end)";
    private static final String FLAGGED = "#!lua name=flagged\nlocal answer = {1, 'two'}\n"
            + "redis.register_function{function_name='ask', callback=function(keys, args) return answer end,"
            + " flags={'no-writes', 'allow-stale'}, description='Answers.'}";

    public LibraryPayloadTarget(Path directory) {
        super(directory);
    }

    /** Sources as they are, where damage reaches the compiler, and compressed. */
    @Override
    public List<String> seeds() {
        RdbOutput plain = new RdbOutput(false);
        LibraryPayload.writeLibraries(List.of(Slice.of(FLAGGED), Slice.of(RESIDENT)), plain);
        byte[] compressed = LibraryPayload.write(List.of(Slice.of(FLAGGED + "\n-- padding".repeat(20))));
        return List.of(
                plain.bytes().toString(),
                Slice.of(compressed).sub(0, compressed.length - FOOTER_BYTES).toString());
    }

    @Override
    public boolean accepts(String input) {
        RdbOutput out = new RdbOutput(false);
        out.writeRaw(Slice.of(input));
        Envelope.seal(out, RdbVersion.NEWEST_OF_REDIS);
        server.call("FUNCTION FLUSH");
        assertEquals("resident", server.call("FUNCTION LOAD", RESIDENT).text());
        String before = server.call("FUNCTION DUMP").text();

        boolean refused = server.call("FUNCTION RESTORE", out.bytes().toString(), "REPLACE")
                .isError();
        String after = server.call("FUNCTION DUMP").text();
        if (refused) {
            assertEquals(before, after);
        } else {
            assertEquals("OK", server.call("FUNCTION RESTORE", after, "FLUSH").text());
            assertEquals(after, server.call("FUNCTION DUMP").text());
        }
        return !refused;
    }
}
