package dev.tazza.engine;

import static org.junit.jupiter.api.Assertions.assertSame;

import dev.tazza.bytes.Slice;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class CommandIndexTest {
    private static final List<String> NAMES = List.of("a", "z", "get", "sort_ro", "json.get", "zrangestore", "@[`{");

    @Test
    void onlyTheCaseOfAsciiLettersIsIgnored() {
        CommandIndex index = new CommandIndex();
        Map<String, Command> model = new HashMap<>();
        for (String name : NAMES) {
            model.put(
                    name,
                    new Command(
                            Command.command(name, call -> {}),
                            model.size(),
                            Group.SERVER,
                            null,
                            new CommandStats(() -> {})));
            index.add(name, model.get(name));
        }
        for (String name : NAMES) {
            for (int at = 0; at <= name.length(); at++) {
                for (char other = 0; other <= 0xFF; other++) {
                    String word = name.substring(0, at) + other + name.substring(Math.min(at + 1, name.length()));
                    Command expected = model.get(word.replace(other, (char) Slice.lowerCase(other)));
                    assertSame(expected, index.find(Slice.of(word)), word);
                    assertSame(
                            expected,
                            index.find(Slice.of("$" + word + "\r\nand more").sub(1, 1 + word.length())),
                            word);
                }
            }
        }
    }
}
