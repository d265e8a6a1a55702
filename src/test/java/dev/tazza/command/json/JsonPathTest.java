package dev.tazza.command.json;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.bytes.Slice;
import dev.tazza.command.json.path.Budget;
import dev.tazza.command.json.path.JsonPath;
import dev.tazza.encoding.json.CanonicalText;
import dev.tazza.encoding.json.Edit;
import dev.tazza.encoding.json.JsonNode;
import dev.tazza.encoding.json.JsonReader;
import dev.tazza.encoding.json.Leaf;
import dev.tazza.resp.CommandError;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class JsonPathTest {
    private static final String DOCUMENT = """
            {"n":[0,1,2,3,4],"max":3,"a-b:c":1,"q\\"'\\n":2,"é":3,"cups":[
              {"id":1,"name":"Espresso","ml":30,"tags":["hot"],"like":{"x":1,"y":2}},
              {"id":2,"name":"latte","ml":240.0,"tags":["hot","milk"],"like":{"y":2.0,"x":1}},
              {"id":3,"name":"frappé","ml":null,"iced":true}]}""";

    @ParameterizedTest
    @CsvSource(delimiterString = " -> ", quoteCharacter = '`', textBlock = """
            $.n[1,-1,1,9] -> [1,4,1]
            $.n[-9] -> [0]
            $.n[1:-1] -> [1,2,3]
            $.n[::2] -> [0,2,4]
            $.n[3::-2] -> [3,1]
            $.n[::0] -> []
            $.n[4, :1] -> [4,0]
            $.n.[99999999999999999999:] -> []
            n[2] -> [2]
            ["max"] -> [3]
            $.a-b:c -> [1]
            $['q"\\'\\n', "\\u00e9"] -> [2,3]
            $.é -> [3]
            $..tags[*] -> ["hot","hot","milk"]
            $.n[?(@ > 1 && @ <= $.max)] -> [2,3]
            $.n[?@ == 0 || @ == 1 && @ == 2] -> [0]
            $.n[?!(@ < 4)] -> [4]
            $.cups[?@.iced].id -> [3]
            $.cups[?@.iced != true].id -> [1,2]
            $.cups[?@.ml == 2.4e2].id -> [2]
            $.cups[?@.ml >= null].id -> [3]
            $.cups[?@.none == @.neither].id -> []
            $.cups[?@.tags[*] == 'milk'].id -> [2]
            $.cups[?@.like == $.cups[0].like].id -> [1,2]
            $.cups[?@.name < 'g'].id -> [1,3]
            $.cups[?@.name =~ "(?i)^e|É$"].id -> [1,3]
            $.cups[?@.name =~ "("].id -> []
            $.cups[?match(@.name, 'l.{3}') || search(@.name, 'p{2}')].id -> [3]
            $.cups[?length(@.name) == 6].id -> [3]
            $.cups[?count(@.tags.*) > 1 || value(@..x) != 1].id -> [2,3]
            """)
    void selects(String path, String expected) {
        assertEquals(expected, select(path, read(DOCUMENT)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "$.", "$..", "$[]", "$[1,]", "$[01]", "$['a]", "$['\\x']", "$[?]", "$[?@ = 1]", "a b"})
    void refuses(String path) {
        assertFalse(new JsonPath(Slice.of(path)).isWellFormed());
    }

    /** RE2/J would run out of memory on the first three, and never finish compiling the rest. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "((a{999}){999}){999}",
                "(((a{99}[)(]){99}){99}){99}",
                "(a{1000})\\\\Q\\\\E{1000}",
                "(?i)ᲀ",
                "(?si:\\\\x{1c88})",
                "(?i)[a-鿿]",
                "(?i)[\\\\\\\\x{4e00}-\\\\x{9fff}]"
            })
    void refusesARegularExpressionThatCannotBeBuilt(String expression) {
        CommandError error =
                assertThrows(CommandError.class, () -> select("$[?@=~'" + expression + "']", read("[\"a\"]")));
        assertTrue(error.reply().startsWith("ERR regular expression"), error.reply());
    }

    @Test
    void aRegularExpressionDoesNotBacktrack() {
        assertEquals("[]", select("$[?@=~'(a+)+b']", read("[\"" + "a".repeat(5000) + "\"]")));
        assertEquals("[\"一\"]", select("$[?@=~'(?i)[一-鿿]']", read("[\"一\"]")));
    }

    @Test
    void anEditOfALargeDocumentLeavesTheRestWhereItIs() {
        String rows = "[" + "{\"n\":1},".repeat(1000) + "0]";
        JsonNode root = read("{\"a\":" + rows + ",\"b\":" + rows + "}");
        Leaf far = (Leaf) root.member(Slice.of("a")).element(0);
        Edit edit = new Edit(root);
        edit.at(new JsonPath(Slice.of("$.a[900].n"))
                        .select(root, Budget.unlimited())
                        .get(0))
                .replace(Leaf.TRUE);
        assertSame(root, edit.applyTo(root));
        assertEquals("[1,true]", select("$.a[899,900].n", root));
        Leaf after = (Leaf) root.member(Slice.of("a")).element(0);
        assertSame(far.text().array(), after.text().array());
        assertTrue(after.text().array().length <= JsonNode.MAX_LEAF_BYTES);
    }

    @Test
    void matchesThatWouldFillTheHeapAreRefused() {
        JsonNode root = read("[" + "0,".repeat(10_000) + "0]");
        JsonPath path = new JsonPath(Slice.of("$[*]"));
        CommandError error = assertThrows(CommandError.class, () -> path.select(root, new Budget(n -> n < 1 << 20)));
        assertTrue(error.reply().startsWith("OOM"));
    }

    private static JsonNode read(String text) {
        return JsonReader.read(Slice.ofUtf8(text)).node();
    }

    private static String select(String path, JsonNode root) {
        CanonicalText text = new CanonicalText(0);
        JsonReply.printList(new JsonPath(Slice.ofUtf8(path)).select(root, new Budget(bytes -> true)), text::raw);
        return text.view().toUtf8();
    }
}
