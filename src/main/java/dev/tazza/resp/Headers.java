package dev.tazza.resp;

import dev.tazza.bytes.LittleEndian;
import dev.tazza.bytes.Longs;

/** The line that starts most RESP values: a type byte, a number and CRLF. */
public final class Headers {
    public static final int MAX_BYTES = 1 + Longs.MAX_LENGTH + 2;

    static final int CRLF = '\r' | '\n' << 8;

    private Headers() {}

    /** Writes the line at {@code at} and returns the position after it. */
    public static int write(char type, long value, byte[] target, int at) {
        target[at] = (byte) type;
        int end;
        if (value >= 0 && value < 10) {
            target[at + 1] = (byte) ('0' + value);
            end = at + 2;
        } else if (value >= 10 && value < 100) {
            target[at + 1] = (byte) ('0' + (int) value / 10);
            target[at + 2] = (byte) ('0' + (int) value % 10);
            end = at + 3;
        } else {
            end = Longs.print(value, target, at + 1);
        }
        LittleEndian.putShort(target, end, CRLF);
        return end + 2;
    }
}
