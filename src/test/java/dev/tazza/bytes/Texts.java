package dev.tazza.bytes;

import java.util.random.RandomGenerator;

/** Random text for property tests. */
final class Texts {
    private Texts() {}

    static String of(RandomGenerator random, String alphabet, int maxLength) {
        StringBuilder text = new StringBuilder();
        random.ints(random.nextInt(maxLength + 1), 0, alphabet.length())
                .forEach(at -> text.append(alphabet.charAt(at)));
        return text.toString();
    }
}
