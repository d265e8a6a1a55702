package dev.tazza.process.warmup;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import dev.tazza.bytes.Slice;
import dev.tazza.bytes.Words;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.SplittableRandom;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** One line of {@code requests.txt}, which describes its syntax: a request in RESP, with places for random digits. */
final class RequestTemplate {
    private static final int KEYS = 20_000;
    private static final String NUMBER = "############";
    private static final String SMALL_NUMBER = "%%%";
    private static final Pattern FILLER = Pattern.compile("<(\\d+)>");

    final int bursts;
    private final byte[] request;
    private final int[] numberEnds;
    private final int[] smallNumberEnds;

    private RequestTemplate(String line) {
        List<Slice> words = requireNonNull(Words.split(Slice.of(line)));
        bursts = Integer.parseInt(words.get(0).toString());
        StringBuilder text = new StringBuilder("*" + (words.size() - 1) + "\r\n");
        for (Slice word : words.subList(1, words.size())) {
            String argument =
                    FILLER.matcher(word.toString()).replaceAll(size -> "v".repeat(Integer.parseInt(size.group(1))));
            text.append('$')
                    .append(argument.length())
                    .append("\r\n")
                    .append(argument)
                    .append("\r\n");
        }
        numberEnds = endsOf(NUMBER, text);
        smallNumberEnds = endsOf(SMALL_NUMBER, text);
        request = text.toString().replace(NUMBER, "0".repeat(NUMBER.length())).getBytes(ISO_8859_1);
    }

    static List<RequestTemplate> readAll() throws IOException {
        try (InputStream in = requireNonNull(RequestTemplate.class.getResourceAsStream("requests.txt"))) {
            return new String(in.readAllBytes(), ISO_8859_1)
                    .lines()
                    .filter(line -> !line.isBlank() && !line.startsWith("//"))
                    .map(RequestTemplate::new)
                    .toList();
        }
    }

    void writeTo(ByteBuffer out, SplittableRandom random) {
        for (int end : numberEnds) {
            print(random.nextInt(KEYS), 5, end);
        }
        for (int end : smallNumberEnds) {
            print(random.nextInt(100, 1000), SMALL_NUMBER.length(), end);
        }
        out.put(request);
    }

    private void print(int number, int digits, int end) {
        for (int at = end - 1, left = number; at >= end - digits; at--, left /= 10) {
            request[at] = (byte) ('0' + left % 10);
        }
    }

    private static int[] endsOf(String placeholder, CharSequence text) {
        return Pattern.compile(placeholder)
                .matcher(text)
                .results()
                .mapToInt(MatchResult::end)
                .toArray();
    }
}
