package dev.tazza.script.lua;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.tazza.testing.Cli;
import dev.tazza.testing.ServerTest;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Strings reach Java whole whatever their length and bytes. */
class StringRoundTripTest {
    /** It reverses the list, and overwrites ARGV so that nothing can rely on it. */
    private static final String ROUND_TRIP = """
            local words = {}
            for i = #ARGV, 1, -1 do words[#words + 1] = ARGV[i]; ARGV[i] = 'x' end
            redis.call('del', 'list')
            redis.call('rpush', 'list', unpack(words))
            return cmsgpack.unpack(cmsgpack.pack(cjson.decode(cjson.encode(redis.call('lrange', 'list', 0, -1)))))""";

    @ServerTest
    void carriesAnyMixOfStrings(Cli cli) {
        Random random = new Random(1);
        List<String> vocabulary =
                Stream.generate(() -> word(random)).limit(1500).toList();
        for (int round = 0; round < 200; round++) {
            int choices = 1 + random.nextInt(vocabulary.size());
            List<String> words = Stream.generate(() -> vocabulary.get(random.nextInt(choices)))
                    .limit(1 + random.nextInt(round % 4 == 0 ? 300 : 12))
                    .toList();
            cli.send(
                    "EVAL",
                    Stream.concat(Stream.of(ROUND_TRIP, 0), words.stream()).toArray());
            cli.expectNext(IntStream.range(0, words.size())
                    .mapToObj(i -> words.get(words.size() - 1 - i))
                    .toList());
        }
    }

    @ServerTest
    void aFailedConversionLeavesNothingForTheNext(Cli cli) {
        String script = """
                pcall(cjson.encode, {'left' .. ARGV[1], pcall})
                redis.pcall('echo', 'over' .. ARGV[1], {})
                return cjson.encode({'next' .. ARGV[1]})""";
        assertEquals("[\"next1\"]", cli.call("EVAL", script, 0, 1).text());
    }

    private static String word(Random random) {
        int length = random.nextInt(10) == 0 ? random.nextInt(700) : random.nextInt(6);
        StringBuilder word = new StringBuilder();
        random.ints(length, 0, random.nextBoolean() ? 128 : 256).forEach(character -> word.append((char) character));
        return word.toString();
    }
}
