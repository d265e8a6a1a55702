package dev.tazza.bytes;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/** The cryptographic hashes that every Java platform must have. */
public final class Digests {
    private Digests() {}

    public static MessageDigest sha1() {
        return named("SHA-1");
    }

    public static MessageDigest sha256() {
        return named("SHA-256");
    }

    public static byte[] hash(MessageDigest digest, Slice bytes) {
        digest.update(bytes.array(), bytes.offset(), bytes.length());
        return digest.digest();
    }

    /** In lower case. */
    public static String hex(MessageDigest digest, Slice bytes) {
        return HexFormat.of().formatHex(hash(digest, bytes));
    }

    private static MessageDigest named(String algorithm) {
        try {
            return MessageDigest.getInstance(algorithm);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }
}
