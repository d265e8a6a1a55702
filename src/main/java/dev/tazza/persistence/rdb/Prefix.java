package dev.tazza.persistence.rdb;

/**
 * The first byte of a length or a string.
 *
 * <pre>
 * 00xxxxxx            length of 6 bits                0xC0 to 0xC2   a string that is an 8, 16 or 32-bit integer
 * 01xxxxxx xxxxxxxx   14 bits, high byte first        0xC3           packed length, plain length, LZF data
 * 0x80, 0x81          32 or 64 bits, high byte first
 * </pre>
 */
final class Prefix {
    static final int LENGTH_14 = 0x40;
    static final int LENGTH_32 = 0x80;
    static final int LENGTH_64 = 0x81;
    static final int INT_8 = 0xC0;
    static final int INT_16 = 0xC1;
    static final int INT_32 = 0xC2;
    static final int LZF = 0xC3;

    private Prefix() {}
}
