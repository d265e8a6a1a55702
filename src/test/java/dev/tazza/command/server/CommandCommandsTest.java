package dev.tazza.command.server;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.testing.Cli;
import dev.tazza.testing.Reply;
import dev.tazza.testing.ServerTest;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class CommandCommandsTest {
    @ServerTest
    void describesACommand(Cli cli) {
        List<?> get = (List<?>) cli.call("COMMAND INFO get").item(0).plain();
        assertEquals(
                List.of("get", 2L, List.of("readonly", "fast"), 1L, 1L, 1L, List.of("@read", "@string", "@fast")),
                get.subList(0, 7));
        cli.expect("COMMAND INFO nothing get|key", Cli.list(null, null));
        cli.expect("COMMAND LIST FILTERBY PATTERN memory|s*", List.of("memory|stats"));
    }

    @ServerTest
    void findsKeys(Cli cli) {
        cli.expect("COMMAND GETKEYS MSET a 1 b 2", List.of("a", "b"));
        cli.expect("COMMAND GETKEYSANDFLAGS MEMORY USAGE k", List.of(List.of("k", List.of("RO"))));
        cli.expectError("COMMAND GETKEYS PING x", "ERR The command has no key arguments");
        cli.expectError("COMMAND GETKEYS GET a b", "ERR Invalid number of arguments specified for command");
    }

    @ServerTest
    void everyCommandIsDocumented(Cli cli) {
        Map<String, Reply> docs = cli.call("COMMAND DOCS").fields();
        assertEquals(cli.call("COMMAND COUNT").integer(), docs.size());
        docs.forEach((name, doc) -> {
            assertTrue(doc.fields().get("summary").text().endsWith("."), name);
            assertTrue(doc.fields().get("since").text().matches("\\d+\\.\\d+\\.\\d+"), name);
        });
    }

    @Test
    void aSyntaxLineBecomesATree() {
        List<Syntax> line = Syntax.parse("key [NX | XX] [LIMIT n:integer] score:double member [score member ...]");
        assertEquals(
                List.of("key", "oneof", "integer", "block"),
                line.stream().map(Syntax::type).toList());
        assertEquals(
                List.of(false, true, true, false),
                line.stream().map(Syntax::optional).toList());
        assertEquals("LIMIT", line.get(2).token());
        assertTrue(line.get(3).multiple());
        assertThrows(IllegalArgumentException.class, () -> Syntax.parse("key [NX"));
    }

    @ServerTest
    void answersAsARedisWithoutModulesOrCluster(Cli cli) {
        cli.expectError("MODULE LOAD x.so", "ERR MODULE command not allowed");
        cli.expectError("CLUSTER SLOTS", "ERR This instance has cluster support disabled");
    }
}
