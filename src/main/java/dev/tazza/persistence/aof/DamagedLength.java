package dev.tazza.persistence.aof;

import dev.tazza.bytes.Ascii;
import dev.tazza.persistence.rdb.RdbInput;

/**
 * Tells why a word's length overruns its file. Mostly the file was torn inside that word, and cutting it off loses
 * nothing. But the length may be damaged, and then the cut would take every later command with it.
 *
 * <pre>
 * damaged  $900 | a CRLF *1 $4 PING *1 $4 PING        the word, and then whole commands to the very end
 * torn     $900 | a CRLF *1 $4 PING *1 $4             anything else
 * torn     $900 | *1 $4 PING *1 $4 PING               commands from the first byte, so they are the word's content
 * </pre>
 */
final class DamagedLength {
    private static final int MAX_DIGITS = 10;
    private static final int END = -1;

    private final RdbInput in;
    private final long length;
    private int last;

    private DamagedLength(RdbInput in, long length) {
        this.in = in;
        this.length = length;
    }

    /** Reads, from the word's first byte, all that is left of a file of {@code length} bytes. */
    static boolean explainsRest(RdbInput in, long length) {
        return new DamagedLength(in, length).endsInCommandsAfterOtherBytes();
    }

    private boolean endsInCommandsAfterOtherBytes() {
        boolean sawOtherBytes = false;
        boolean endsInCommand = false;
        while (!in.isAtEnd()) {
            endsInCommand = skipCommand();
            sawOtherBytes |= !endsInCommand;
            while (last != '\n' && last != END) {
                read();
            }
        }
        return sawOtherBytes && endsInCommand;
    }

    private boolean skipCommand() {
        long words = header('*');
        for (long i = 0; i < words; i++) {
            long bytes = header('$');
            if (bytes < 0 || bytes > length - in.offset()) {
                return false;
            }
            CommandReader.skip(in, bytes);
            if (read() != '\r' || read() != '\n') {
                return false;
            }
        }
        return words > 0;
    }

    /** The number on a line of this type, or -1 if the line is anything else. */
    private long header(char type) {
        if (read() != type) {
            return -1;
        }
        long number = 0;
        int digits = 0;
        while (Ascii.isDigit(read()) && digits++ < MAX_DIGITS) {
            number = number * 10 + last - '0';
        }
        return digits > 0 && last == '\r' && read() == '\n' ? number : -1;
    }

    private int read() {
        last = in.isAtEnd() ? END : in.readByte();
        return last;
    }
}
