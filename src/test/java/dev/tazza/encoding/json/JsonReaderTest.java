package dev.tazza.encoding.json;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.bytes.Slice;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class JsonReaderTest {
    @ParameterizedTest
    @CsvSource(delimiterString = " -> ", quoteCharacter = '`', textBlock = """
            [ 1 , { "a" : null } ] -> [1,{"a":null}]
            [1.0,1E2,1.50,-0,0.00001,0.000001,1e15,1e16,2e23] -> [1.0,100.0,1.5,-0.0,0.00001,1e-6,1000000000000000.0,1e16,2e23]
            [12345678.9,4.9e-324,1e-999] -> [12345678.9,5e-324,0.0]
            [-9223372036854775808,-9223372036854775809] -> [-9223372036854775808,-9.223372036854776e18]
            [18446744073709551615,18446744073709551616] -> [18446744073709551615,1.8446744073709552e19]
            "\\u0041\\/\\u001F\\u000a\\u00e9\\u20AC\\ud83d\\ude00" -> "A/\\u001f\\né€😀"
            {"a":1,"b":{"c":1,"c":[]},"\\u0061":2} -> {"a":2,"b":{"c":[]}}
            {"Aa":1,"BB":2} -> {"Aa":1,"BB":2}
            """)
    void givesCanonicalText(String text, String canonical) {
        assertEquals(canonical, reprint(text));
    }

    @Test
    void takesAFileAsItWasSaved() {
        assertEquals("{\"a\":1}", reprint("\uFEFF{\r\n\t\"a\": 1\r\n}\r\n\r\n"));
    }

    @Test
    void aRepeatedNameCountsOnceAtAnyDistance() {
        String padding = "x".repeat(40_000);
        assertEquals("{\"a\":3,\"b\":2}", reprint("{\"a\":\"" + padding + "\",\"b\":2,\"a\":3}"));
    }

    /** One character to a byte: the last four are an overlong form, a surrogate, a cut character and UTF-16. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                " ",
                "{",
                "[1,]",
                "{a:1}",
                "'a'",
                "01",
                "1.",
                "NaN",
                "1e999",
                "1 2",
                "[]]",
                "\"\t\"",
                "\"\\ud800\"",
                "\"\u00c0\u0080\"",
                "\"\u00ed\u00a0\u0080\"",
                "\"\u00c3\"",
                "1\0"
            })
    void refuses(String text) {
        assertThrows(JsonException.class, () -> JsonReader.read(Slice.of(text)));
        assertThrows(JsonException.class, () -> JsonReader.read(Slice.of(" ".repeat(40_000) + text)));
    }

    @Test
    void everyDoubleReadsBackAsItself() {
        Random random = new Random(1);
        for (int i = 0; i < 20_000; i++) {
            double value = i % 2 == 0
                    ? Double.longBitsToDouble(random.nextLong())
                    : random.nextGaussian() * Math.pow(10, random.nextInt(30) - 10);
            if (Double.isFinite(value)) {
                Leaf printed = Leaf.of(value);
                assertEquals(JsonType.NUMBER, printed.type());
                assertEquals(value, printed.doubleValue());
                assertEquals(printed.text().toString(), reprint(printed.text().toString()));
            }
        }
    }

    @Test
    void aLargeArrayOfSmallValuesCostsLittleMoreThanItsText() {
        JsonNode vector =
                JsonReader.read(Slice.of("[" + "0.125,".repeat(100_000) + "1]")).node();
        assertTrue(vector.memoryBytes() < 1.15 * vector.textLength());
    }

    private static String reprint(String text) {
        CanonicalText printed = new CanonicalText(0);
        JsonNode node = JsonReader.read(Slice.ofUtf8(text)).node();
        node.print(printed::raw);
        assertEquals(printed.length(), node.textLength());
        return printed.view().toUtf8();
    }
}
