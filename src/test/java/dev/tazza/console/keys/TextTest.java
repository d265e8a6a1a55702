package dev.tazza.console.keys;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.bytes.Glob;
import dev.tazza.bytes.Slice;
import java.util.Random;
import org.junit.jupiter.api.Test;

class TextTest {
    private static final byte[] LIKELY = "\\xnrt0f é€😀\n\u202e".getBytes(UTF_8);

    @Test
    void whatCannotBeSeenIsEscaped() {
        assertEquals("<b>é€😀 ", Text.escape(Slice.ofUtf8("<b>é€😀 ")));
        assertEquals("a\\n\\\\\\x00\\xe2\\x80\\xae\\xc2\\xa0", Text.escape(Slice.ofUtf8("a\n\\\0\u202e\u00a0")));
        assertEquals("\\xc0\\xaf\\xed\\xa0\\x80\\xe2\\x82", Text.escape(Slice.of("\300\257\355\240\200\342\202")));
        assertEquals(new Text("a€", 7, true), Text.of(Slice.ofUtf8("a€€"), 6));
    }

    @Test
    void anEscapedWildcardMatchesOnlyItself() {
        assertTrue(Glob.matches(Text.unescapePattern("\\x2a\\*\\\\?"), Slice.of("**\\z")));
        assertFalse(Glob.matches(Text.unescapePattern("\\x2a"), Slice.of("z")));
    }

    @Test
    void anyBytesComeBackFromTheirText() {
        Random random = new Random(22);
        for (int round = 0; round < 20_000; round++) {
            byte[] bytes = new byte[random.nextInt(12)];
            for (int i = 0; i < bytes.length; i++) {
                bytes[i] = random.nextInt(4) == 0 ? (byte) random.nextInt() : LIKELY[random.nextInt(LIKELY.length)];
            }
            Slice original = Slice.of(bytes);
            String text = Text.escape(original);
            assertEquals(original, Text.unescape(text), text);
            assertTrue(text.codePoints().noneMatch(Character::isISOControl), text);
            assertTrue(
                    original.startsWith(
                            Text.unescape(Text.of(original, random.nextInt(12)).text())),
                    text);
            String typed = new String(bytes, UTF_8);
            assertTrue(
                    Text.unescapePattern(typed).length() <= Slice.ofUtf8(typed).length(), text);
        }
    }
}
