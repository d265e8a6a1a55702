package dev.tazza.script.lua;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.tazza.testing.Cli;
import dev.tazza.testing.ServerTest;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class VarargSplitterTest {
    private static final List<String> DISTRACTIONS = List.of(
            "",
            "local s = 'end \\' function(' .. \"\\\\\" .. [==[ ]] end ]==]",
            "-- end if\n",
            "--[=[ do ]] \n ]=]",
            "--[= end\r",
            "if 1e-1 then elseif ({})[1] then else end",
            "for i = 1, 1 do while false do end repeat until true end",
            "local ending, _end = 1, 2");

    @Test
    void spreadsLongParameterLists() {
        assertEquals(
                "function t:m(a, b, ...) return (function(c, ...) end)(...) end",
                VarargSplitter.rewrite("function t:m(a, b, c, ...) end"));
        String safe = "function t.f(a, b, c, ...) return function(a, b, c, d) end end";
        assertEquals(safe, VarargSplitter.rewrite(safe));
    }

    @ServerTest
    void keepsTheMeaningOfRandomFunctions(Cli cli) {
        Random random = new Random(5);
        for (int round = 0; round < 300; round++) {
            int named = random.nextInt(12);
            List<Integer> arguments =
                    random.ints(random.nextInt(15), 1, 100).boxed().toList();
            List<String> names =
                    IntStream.range(0, named).mapToObj(i -> "p" + i).toList();
            String script = ("local function f(%s...) %s local function g(a, b, c, d, ...) %s end %s return {%s...}"
                            + " end return f(%s)")
                    .formatted(
                            names.stream()
                                    .map(name -> name + (random.nextBoolean() ? "," : " --[[)]], "))
                                    .collect(Collectors.joining()),
                            pick(random),
                            pick(random),
                            pick(random),
                            names.stream().map(name -> name + " or 0, ").collect(Collectors.joining()),
                            arguments.stream().map(String::valueOf).collect(Collectors.joining(", ")));
            List<Integer> expected = new ArrayList<>(arguments);
            expected.addAll(Collections.nCopies(Math.max(0, named - arguments.size()), 0));
            cli.send("EVAL", script, 0);
            cli.expectNext(expected);
        }
    }

    private static String pick(Random random) {
        return DISTRACTIONS.get(random.nextInt(DISTRACTIONS.size()));
    }
}
