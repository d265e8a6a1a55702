package dev.tazza.encoding;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.tazza.bytes.Slice;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class SdsTest {
    private static final int MEBIBYTE = 1 << 20;

    @Test
    void agreesWithAStringBuilder() {
        SplittableRandom random = new SplittableRandom(1);
        Sds sds = new Sds(new byte[0]);
        StringBuilder model = new StringBuilder();
        for (int step = 0; step < 5000; step++) {
            switch (random.nextInt(10)) {
                case 0 -> {
                    model.setLength(random.nextInt(model.length() + 1));
                    sds.resize(model.length());
                }
                case 1 -> sds.trim();
                default -> {
                    String text = Long.toString(random.nextLong(), 36).repeat(random.nextInt(9));
                    model.append(text);
                    sds.append(Slice.of(text));
                }
            }
            assertEquals(model.toString(), sds.view(new Slice()).toString());
        }
    }

    @Test
    void doublesWhileSmallAndThenKeepsItsSlackSmall() {
        Sds sds = new Sds(new byte[1]);
        sds.resize(1000);
        assertEquals(2000, sds.capacity());
        sds.resize(3 * MEBIBYTE);
        assertEquals(4 * MEBIBYTE, sds.capacity());
    }
}
