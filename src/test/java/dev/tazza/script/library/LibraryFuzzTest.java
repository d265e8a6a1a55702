package dev.tazza.script.library;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import dev.tazza.bytes.Slice;
import dev.tazza.bytes.Words;
import dev.tazza.testing.Cli;
import dev.tazza.testing.Reply;
import dev.tazza.testing.ServerProcess;
import dev.tazza.testing.TestServer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Gives the same seeded inputs, sound and damaged, to the libraries here and in a real Redis. */
class LibraryFuzzTest {
    private static final String JSON_DAMAGE = "[]{},:\"\\u0e-.x \0";
    private static final int ROUNDS = 1500;

    /** Defines {@code show}, which prints any values exactly with the length of each table. */
    private static final String SHOW = """
            local function show(...)
              local parts = {}
              for i = 1, select('#', ...) do
                local value = select(i, ...)
                if type(value) == 'table' then
                  local entries = {}
                  for key, item in pairs(value) do entries[#entries + 1] = show(key, item) end
                  table.sort(entries)
                  parts[i] = #value .. '{' .. table.concat(entries, ';') .. '}'
                elseif type(value) == 'number' then
                  parts[i] = value ~= value and 'nan' or string.format('%.17g', value)
                else
                  parts[i] = type(value) == 'string' and string.format('%q', value)
                    or type(value) == 'boolean' and tostring(value) or type(value)
                end
              end
              return table.concat(parts, ',')
            end
            """;

    private static final List<String> NUMBERS =
            List.of(("0 -0 1 -1 -32 -33 127 128 255 256 -128 -129 65535 65536 -32768 -32769 "
                            + "2147483647 2147483648 -2147483648 -2147483649 4294967295 4294967296"
                            + " 9007199254740993 1e14 99999999999999.5 "
                            + "1e15 -9223372036854775808 0.5 0.1 2.5 -1.25e-5 0.0001 1700000000123.5"
                            + " 3.141592653589793 5e-324")
                    .split(" "));
    private static final List<String> ODD_NUMBERS =
            List.of("1e400", "1e300", "0x1F", "0x.8p1", "+1", "01", "1.", "-.5", "1e", "-", "inf", "-Infinity", "NaN");
    private static final List<String> STRING_PARTS = List.of(
            "a",
            "key",
            "/",
            "\\/",
            "\\n",
            "\\\"",
            "\\\\",
            "\\u0000",
            "\\u00e9",
            "\\u20AC",
            "\\ud83d\\ude00",
            "\u007f",
            "\u00ff",
            "\t",
            " ");

    private static ServerProcess redis;
    private static TestServer tazza;
    private static Cli theirs;
    private static Cli ours;

    private final Random random = new Random(Long.parseLong(System.getenv().getOrDefault("TAZZA_SEED", "1")));

    @BeforeAll
    static void start(@TempDir Path directory) {
        redis = ServerProcess.redis(directory);
        tazza = new TestServer();
        theirs = redis.connect();
        ours = tazza.connect();
    }

    @AfterAll
    static void stop() {
        redis.close();
        tazza.close();
    }

    @Test
    void jsonDecodes() {
        compare("""
                local json = cjson.new()
                json.decode_invalid_numbers(ARGV[2] == 'true')
                json.decode_max_depth(3)
                json.decode_array_with_array_mt(#ARGV[1] % 2 == 0)
                return show(pcall(json.decode, ARGV[1]))""", () -> List.of(damaged(json(4), JSON_DAMAGE), random.nextBoolean()));
    }

    @Test
    void jsonEncodes() {
        compare(
                """
                local json = cjson.new()
                json.encode_number_precision(ARGV[2])
                json.encode_invalid_numbers(ARGV[3])
                json.encode_sparse_array(ARGV[4], 2, 4)
                local value = loadstring('return ' .. ARGV[1])()
                return show(pcall(json.encode, value))""",
                () -> List.of(
                        lua(3),
                        1 + random.nextInt(14),
                        pick(List.of("on", "off", "null")),
                        pick(List.of("on", "off"))));
    }

    @Test
    void messagePackEncodes() {
        compare(
                "return show(pcall(cmsgpack.pack, loadstring('return ' .. ARGV[1])()))",
                () -> List.of(lua(3) + "," + lua(1)));
    }

    @Test
    void messagePackDecodes() {
        String tags = IntStream.range(0x7E, 0xE2).mapToObj(Character::toString).collect(Collectors.joining());
        compare(
                """
                return show(pcall(cmsgpack.unpack, ARGV[1])) .. show(pcall(cmsgpack.unpack_one, ARGV[1], ARGV[2]))
                  .. show(pcall(cmsgpack.unpack_limit, ARGV[1], ARGV[3], ARGV[2]))""",
                () -> List.of(
                        damaged(
                                theirs.call("EVAL", "return cmsgpack.pack(" + lua(3) + "," + lua(1) + ")", 0)
                                        .text(),
                                tags),
                        random.nextInt(-1, 5),
                        random.nextInt(-1, 3)));
    }

    @Test
    void structPacksAndUnpacks() {
        List<String> options =
                List.of("b B h H l L T i I i1 I2 i3 I6 i8 f d c c0 c3 s x < > ! !2 !4 !3 q i33".split(" "));
        compare(
                """
                local packed, record = pcall(struct.pack, ARGV[1], unpack(ARGV, 4))
                return show(packed, record) .. show(pcall(struct.size, ARGV[1]))
                  .. show(pcall(struct.unpack, ARGV[1], packed and record or ''))
                  .. show(pcall(struct.unpack, ARGV[1], ARGV[2], ARGV[3]))""",
                () -> List.of(
                        repeated(4, "", () -> pick(options)),
                        bytes(24),
                        random.nextInt(4),
                        pick(NUMBERS),
                        pick(NUMBERS),
                        pick(NUMBERS)));
    }

    @Test
    void bitsAndSeededNumbersAgree() {
        List<String> names = List.of("tobit bnot bswap band bor bxor lshift rshift arshift rol ror".split(" "));
        compare(
                """
                math.randomseed(ARGV[4])
                return show(pcall(bit[ARGV[1]], ARGV[2], ARGV[3])) .. bit.tohex(ARGV[2], ARGV[4] % 21 - 10)
                  .. show(math.random(), math.random(1000), math.random(-5, 5))""",
                () -> List.of(
                        pick(names), pick(NUMBERS), random.nextInt(20) == 0 ? "x" : pick(NUMBERS), random.nextInt()));
    }

    private void compare(String script, Supplier<List<Object>> inputs) {
        String sha = theirs.call("SCRIPT LOAD", SHOW + script).text();
        ours.call("SCRIPT LOAD", SHOW + script);
        for (int round = 0; round < ROUNDS; round++) {
            Object[] arguments = inputs.get().toArray();
            theirs.send("EVALSHA " + sha + " 0", arguments);
            Reply actual = ours.call("EVALSHA " + sha + " 0", arguments);
            Reply expected = theirs.read();
            assertFalse(expected.isError(), expected::toString);
            assertEquals(expected, actual, () -> Words.quote(Slice.of(Arrays.toString(arguments))));
        }
    }

    private String json(int depth) {
        return switch (random.nextInt(depth == 0 ? 4 : 8)) {
            case 0 -> pick(List.of("true", "false", "null"));
            case 1 -> pick(random.nextInt(3) == 0 ? ODD_NUMBERS : NUMBERS);
            case 2, 3 -> jsonString();
            case 4, 5 -> "[" + repeated(3, ", ", () -> json(depth - 1)) + "]";
            default -> "{" + repeated(3, ",\n", () -> jsonString() + ":" + json(depth - 1)) + "}";
        };
    }

    private String jsonString() {
        return '"' + repeated(3, "", () -> pick(STRING_PARTS)) + '"';
    }

    /** A table has one text key at most, because the order of several depends on the build of Lua. */
    private String lua(int depth) {
        return switch (random.nextInt(depth == 0 ? 5 : 9)) {
            case 0 -> pick(List.of("true", "false", "nil", "cjson.null", "1/0", "-1/0", "2^63", "type"));
            case 1 -> pick(NUMBERS);
            case 2 -> Double.toString(random.nextGaussian() * Math.pow(10, random.nextInt(-7, 18)));
            case 3 -> bytes(4).chars().mapToObj(code -> "\\" + code).collect(Collectors.joining("", "'", "'"));
            case 4 -> "('s'):rep(" + pick(List.of("31", "32", "255", "256")) + ")";
            case 5, 6 -> "{" + repeated(depth == 1 ? 18 : 3, ",", () -> lua(depth - 1)) + "}";
            case 7 -> "{" + repeated(3, ",", () -> "[" + random.nextInt(9) + "]=" + lua(depth - 1)) + "}";
            default -> "{[" + pick(List.of("'a/b'", "true", "1.5", "1700000000000")) + "]=" + lua(depth - 1) + "}";
        };
    }

    /** Half of the time, cuts the text short or changes one byte. */
    private String damaged(String text, String alphabet) {
        int at = random.nextInt(text.length());
        return switch (random.nextInt(6)) {
            case 0 -> text.substring(0, at);
            case 1, 2 ->
                text.substring(0, at) + alphabet.charAt(random.nextInt(alphabet.length())) + text.substring(at + 1);
            default -> text;
        };
    }

    private String bytes(int most) {
        return repeated(most, "", () -> Character.toString(random.nextInt(random.nextBoolean() ? 256 : 14)));
    }

    private String repeated(int most, String separator, Supplier<String> part) {
        return Stream.generate(part).limit(random.nextInt(most + 1)).collect(Collectors.joining(separator));
    }

    private String pick(List<String> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
