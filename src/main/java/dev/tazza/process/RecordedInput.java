package dev.tazza.process;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;

/** Keeps what is read through it, so that a daemon can be given the settings that came on standard input. */
public final class RecordedInput extends InputStream {
    private final InputStream source;
    private final ByteArrayOutputStream record = new ByteArrayOutputStream();

    public RecordedInput(InputStream source) {
        this.source = source;
    }

    public byte[] bytesRead() {
        return record.toByteArray();
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
        int count = source.read(into, offset, length);
        record.write(into, offset, Math.max(0, count));
        return count;
    }
}
