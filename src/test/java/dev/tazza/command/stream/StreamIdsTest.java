package dev.tazza.command.stream;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.stream.StreamId;
import java.math.BigInteger;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class StreamIdsTest {
    private static final Pattern ID = Pattern.compile(" *\\+?(\\d+)(?:- *\\+?(\\d+))?");
    private static final List<String> PIECES =
            List.of("-", "-", "+", " ", "*", "x", "0", "5", "6", "9", "1844674407370955161", "922337203685477580");

    @Test
    void readsAndPrintsWhatBigIntegersDo() {
        Random random = new Random(1);
        byte[] printed = new byte[StreamId.MAX_TEXT_LENGTH];
        for (int round = 0; round < 50_000; round++) {
            String text = random.ints(random.nextInt(6), 0, PIECES.size())
                    .mapToObj(PIECES::get)
                    .collect(Collectors.joining());
            StreamId id = StreamIds.exactOrNull(Slice.of(text));
            assertEquals(
                    canonical(text), id == null ? null : new String(printed, 0, id.print(printed), ISO_8859_1), text);
        }
    }

    private static String canonical(String text) {
        Matcher parts = ID.matcher(text);
        if (!parts.matches()) {
            return null;
        }
        BigInteger millis = new BigInteger(parts.group(1));
        BigInteger sequence = new BigInteger(Objects.requireNonNullElse(parts.group(2), "0"));
        return millis.max(sequence).bitLength() > Long.SIZE ? null : millis + "-" + sequence;
    }
}
