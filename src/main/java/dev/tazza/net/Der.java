package dev.tazza.net;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;

/** One element of ASN.1 in its distinguished encoding: a tag, a length and contents. Enough to take keys apart. */
final class Der {
    static final int INTEGER = 0x02;
    static final int OCTET_STRING = 0x04;
    static final int OBJECT_IDENTIFIER = 0x06;
    static final int SEQUENCE = 0x30;

    /** Set in the first byte of a length that only says how many bytes follow, and in an arc's bytes but the last. */
    private static final int MORE = 0x80;

    private static final int MAX_LENGTH_BYTES = 3;

    private final int tag;
    private final byte[] contents;

    Der(int tag, byte[] contents) {
        this.tag = tag;
        this.contents = contents;
    }

    static Der sequenceOf(Der... elements) {
        ByteArrayOutputStream contents = new ByteArrayOutputStream();
        for (Der element : elements) {
            contents.writeBytes(element.encoded());
        }
        return new Der(SEQUENCE, contents.toByteArray());
    }

    static Der read(byte[] encoded) throws IOException {
        return new Der(SEQUENCE, encoded).get(0);
    }

    boolean is(int wanted) {
        return tag == wanted;
    }

    /** An element of this sequence. */
    Der get(int index) throws IOException {
        List<Der> elements = elements();
        require(index < elements.size());
        return elements.get(index);
    }

    List<Der> elements() throws IOException {
        require(is(SEQUENCE));
        List<Der> elements = new ArrayList<>();
        int at = 0;
        while (at < contents.length) {
            require(contents.length - at >= 2);
            int elementTag = contents[at++] & 0xFF;
            int length = contents[at++] & 0xFF;
            if (length >= MORE) {
                int lengthBytes = length - MORE;
                require(lengthBytes > 0 && lengthBytes <= Math.min(MAX_LENGTH_BYTES, contents.length - at));
                length = new BigInteger(1, contents, at, lengthBytes).intValue();
                at += lengthBytes;
            }
            require(length <= contents.length - at);
            elements.add(new Der(elementTag, Arrays.copyOfRange(contents, at, at + length)));
            at += length;
        }
        return elements;
    }

    byte[] octets() throws IOException {
        require(is(OCTET_STRING));
        return contents;
    }

    int integer() throws IOException {
        require(is(INTEGER) && contents.length > 0 && contents.length <= Integer.BYTES);
        return new BigInteger(contents).intValue();
    }

    /** With dots, as in 1.2.840.113549. Each arc is in base 128, and the first two share a number. */
    String identifier() throws IOException {
        require(is(OBJECT_IDENTIFIER));
        StringJoiner arcs = new StringJoiner(".");
        long arc = 0;
        for (byte part : contents) {
            arc = arc << 7 | (part & (MORE - 1));
            if ((part & MORE) == 0) {
                arcs.add(arcs.length() == 0 ? arc / 40 + "." + arc % 40 : Long.toString(arc));
                arc = 0;
            }
        }
        return arcs.toString();
    }

    byte[] encoded() {
        ByteArrayOutputStream element = new ByteArrayOutputStream();
        element.write(tag);
        if (contents.length < MORE) {
            element.write(contents.length);
        } else {
            int lengthBytes = Integer.BYTES - Integer.numberOfLeadingZeros(contents.length) / Byte.SIZE;
            element.write(MORE | lengthBytes);
            for (int i = lengthBytes - 1; i >= 0; i--) {
                element.write(contents.length >> (Byte.SIZE * i));
            }
        }
        element.writeBytes(contents);
        return element.toByteArray();
    }

    private static void require(boolean sound) throws IOException {
        if (!sound) {
            throw new IOException("the key is damaged");
        }
    }
}
