package dev.tazza.fuzz;

import static org.junit.jupiter.api.Assertions.assertNotEquals;

import dev.tazza.testing.Reply;
import java.nio.file.Path;
import java.util.List;

/** A library decodes the input and encodes the result. The input is only ever data, never a script. */
final class LuaLibraryTarget extends ServerTarget {
    private static final String BROKEN = "broken promise";

    private final String script;
    private final List<String> seeds;

    private LuaLibraryTarget(Path directory, String script, String... seeds) {
        super(directory);
        this.script = script;
        this.seeds = List.of(seeds);
    }

    static FuzzTarget json(Path directory) {
        return new LuaLibraryTarget(
                directory,
                "return pcall(cjson.decode, cjson.encode(cjson.decode(ARGV[1]))) or '" + BROKEN + "'",
                "{\"a\":[1,-2.5e3,true,false,null],\"b\":{\"c\":\"\\u00e9\\ud83d\\ude00\\n\"}}",
                " [[[]], {}, \"\", 0x1F] ");
    }

    /** As in Redis, a table that is nested too deep is packed as nil, even where it is a key. */
    static FuzzTarget messagePack(Path directory) {
        return new LuaLibraryTarget(
                directory,
                "pcall(cmsgpack.unpack_one, ARGV[1], #ARGV[1] % 3) pcall(cmsgpack.unpack_limit, ARGV[1], 2, 1) "
                        + "local ok, cause = pcall(cmsgpack.unpack, cmsgpack.pack(0, cmsgpack.unpack(ARGV[1]))) "
                        + "return ok or cause:find('index is nil') or '" + BROKEN + "'",
                "\202\241a\223\1\300\303\241b\313\100\11\41\373\124\104\55\30",
                "\334\0\2\315\1\0\322\377\377\0\0\336\0\1\331\1k\312\77\200\0\0\317\0\0\0\1\0\0\0\0");
    }

    /** The first line is a format and the rest is data. */
    static FuzzTarget struct(Path directory) {
        return new LuaLibraryTarget(
                directory,
                "local format, data = ARGV[1]:match('^([^\\n]*)\\n(.*)') "
                        + "pcall(struct.size, format) pcall(struct.pack, format, #data, data, -1e300, 0/0) "
                        + "pcall(struct.unpack, format, data, #data % 5) "
                        + "return struct.pack(format, struct.unpack(format, data)) and 1",
                ">bBhH<i4I8\n0123456789abcdefgh",
                "!4 b x l f d T\n" + "0123456789".repeat(4),
                "sc3i3\nname\0abcdef");
    }

    @Override
    public List<String> seeds() {
        return seeds;
    }

    @Override
    public boolean accepts(String input) {
        Reply reply = server.call("EVAL", script, "0", input);
        assertNotEquals(BROKEN, reply.text(), "what was encoded does not decode");
        return !reply.isError();
    }
}
