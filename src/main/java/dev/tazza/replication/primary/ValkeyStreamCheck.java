package dev.tazza.replication.primary;

import dev.tazza.bytes.Ascii;
import dev.tazza.bytes.Longs;
import dev.tazza.bytes.Slice;
import dev.tazza.replication.backlog.ReplicationBacklog;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads the replication stream ahead of a Valkey replica, for a command or an option that only Redis has. Valkey would
 * skip it and go on acknowledging. Nor can it be sent something else in its place, since all replicas count the same
 * bytes, so the replica is made to sync in full instead. Most writes are propagated in forms that both servers know.
 */
final class ValkeyStreamCheck {
    private static final int MAX_KEYWORD_BYTES = 16;
    private static final int PAYLOAD_FOOTER_BYTES = 10;

    private static final Set<String> SHARED_BIT_OPERATORS = Set.of("and", "or", "xor", "not");
    private static final Set<String> SET_CONDITIONS_OF_REDIS = Set.of("ifne", "ifdeq", "ifdne");
    private static final Set<String> STREAM_OPTIONS_OF_REDIS = Set.of("keepref", "delref", "acked", "idmp", "idmpauto");

    private final ValkeyRelease release;
    private final Slice piece = new Slice();
    private final ReplicationBacklog backlog;
    private long position;
    private long wordsLeft;

    /** {@code start} lies between two commands. */
    ValkeyStreamCheck(ValkeyRelease release, ReplicationBacklog backlog, long start) {
        this.release = release;
        this.backlog = backlog;
        position = start;
    }

    /** Reads on to the end of the backlog. Returns the name of the first command that the replica cannot run. */
    @Nullable
    String findUnknown() {
        while (position < backlog.end()) {
            // Any other line is a sign of life from a server further up the chain.
            wordsLeft = byteAt(position) == '*' ? readHeader() : skipLine();
            String name = nextWord();
            if (!release.hasCommand(name) || !knowsArguments(name)) {
                return name;
            }
            skipWords(wordsLeft);
        }
        return null;
    }

    private boolean knowsArguments(String name) {
        return switch (name) {
            case "bitop" -> SHARED_BIT_OPERATORS.contains(nextWord());
            case "set" -> knowsSetOptions();
            case "xadd", "xtrim" -> knowsStreamOptions();
            case "zinterstore", "zunionstore" -> knowsAggregate();
            case "restore", "restore-asking" -> {
                skipWords(2);
                yield readsPayload();
            }
            case "function" -> !nextWord().equals("restore") || readsPayload();
            default -> true;
        };
    }

    private boolean knowsSetOptions() {
        skipWords(2);
        while (wordsLeft > 0) {
            String option = nextWord();
            if (SET_CONDITIONS_OF_REDIS.contains(option) || (option.equals("ifeq") && !release.isAtLeast(8, 1))) {
                return false;
            }
        }
        return true;
    }

    /** The options end at the ID, after which any word may be a field. */
    private boolean knowsStreamOptions() {
        skipWords(1);
        while (true) {
            String option = nextWord();
            if (option.equals("maxlen") || option.equals("minid") || option.equals("limit")) {
                String next = nextWord();
                skipWords(next.equals("=") || next.equals("~") ? 1 : 0);
            } else if (!option.equals("nomkstream")) {
                return !STREAM_OPTIONS_OF_REDIS.contains(option);
            }
        }
    }

    private boolean knowsAggregate() {
        skipWords(1);
        skipWords(Longs.parse(Slice.of(nextWord())));
        while (wordsLeft > 0) {
            if (nextWord().equals("count")) {
                return false;
            }
        }
        return true;
    }

    private boolean readsPayload() {
        long length = takeWord();
        long version = position - "\r\n".length() - PAYLOAD_FOOTER_BYTES;
        return length >= PAYLOAD_FOOTER_BYTES && release.reads(byteAt(version) | (byteAt(version + 1) << Byte.SIZE));
    }

    /** In lower case. It is empty if there is none, or if it is too long to be a keyword. */
    private String nextWord() {
        long length = takeWord();
        StringBuilder word = new StringBuilder();
        for (long left = length <= MAX_KEYWORD_BYTES ? length : 0; left > 0; left--) {
            word.append((char) Slice.lowerCase(byteAt(position - "\r\n".length() - left)));
        }
        return word.toString();
    }

    private void skipWords(long count) {
        for (long skipped = 0; skipped < count && wordsLeft > 0; skipped++) {
            takeWord();
        }
    }

    /** Moves past a word and returns its length. */
    private long takeWord() {
        if (wordsLeft == 0 || position >= backlog.end()) {
            wordsLeft = 0;
            return 0;
        }
        wordsLeft--;
        long length = readHeader();
        position += length + "\r\n".length();
        return length;
    }

    /** The number in a line such as {@code *3} or {@code $5}. */
    private long readHeader() {
        long number = 0;
        for (position++; Ascii.isDigit(byteAt(position)); position++) {
            number = Math.min(backlog.length(), number * 10 + byteAt(position) - '0');
        }
        position += "\r\n".length();
        return number;
    }

    private long skipLine() {
        while (byteAt(position++) != '\n') {}
        return 0;
    }

    /** A replica may claim an offset inside a command, so a read can overshoot. It then finds the end of a line. */
    private int byteAt(long at) {
        return at < backlog.end() ? backlog.read(at, piece).at(0) : '\n';
    }
}
