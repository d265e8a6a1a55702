package dev.tazza.net;

import dev.tazza.bytes.Slice;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import javax.crypto.Cipher;
import javax.crypto.EncryptedPrivateKeyInfo;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.PBEKeySpec;
import javax.crypto.spec.SecretKeySpec;

/**
 * Opens private keys that have a passphrase, which here has one character to a byte.
 *
 * <p>The JDK has all the ciphers, but reads the parameters of PBES2 (RFC 8018) only for AES-128 and AES-256, and knows
 * nothing of the older encryption in PEM headers. Bouncy Castle reads both, and would double the size of the jars.
 */
final class EncryptedKeys {
    /** The block ciphers, all in CBC mode, by the name in a PEM header and the identifier in PBES2. */
    private enum Scheme {
        DES("DES-CBC", "1.3.14.3.2.7", "DES", 8),
        TRIPLE_DES("DES-EDE3-CBC", "1.2.840.113549.3.7", "DESede", 24),
        AES_128("AES-128-CBC", "2.16.840.1.101.3.4.1.2", "AES", 16),
        AES_192("AES-192-CBC", "2.16.840.1.101.3.4.1.22", "AES", 24),
        AES_256("AES-256-CBC", "2.16.840.1.101.3.4.1.42", "AES", 32);

        final String header;
        final String identifier;
        final String algorithm;
        final int keyBytes;

        Scheme(String header, String identifier, String algorithm, int keyBytes) {
            this.header = header;
            this.identifier = identifier;
            this.algorithm = algorithm;
            this.keyBytes = keyBytes;
        }

        static Scheme find(String name, Predicate<Scheme> test) throws IOException {
            return Arrays.stream(values()).filter(test).findFirst().orElseThrow(() -> unsupported(name));
        }

        byte[] decrypt(byte[] key, byte[] iv, byte[] encrypted) throws GeneralSecurityException {
            Cipher cipher = Cipher.getInstance(algorithm + "/CBC/PKCS5Padding");
            cipher.init(Cipher.DECRYPT_MODE, new SecretKeySpec(key, 0, keyBytes, algorithm), new IvParameterSpec(iv));
            return cipher.doFinal(encrypted);
        }
    }

    private static final String PBES2 = "1.2.840.113549.1.5.13";
    private static final String PBKDF2 = "1.2.840.113549.1.5.12";
    private static final Map<String, String> DIGESTS = Map.of(
            "1.2.840.113549.2.7", "SHA1",
            "1.2.840.113549.2.8", "SHA224",
            "1.2.840.113549.2.9", "SHA256",
            "1.2.840.113549.2.10", "SHA384",
            "1.2.840.113549.2.11", "SHA512");
    private static final int MAX_ITERATIONS = 10_000_000;
    private static final int HEADER_SALT_BYTES = 8;
    private static final int MD5_BYTES = 16;

    private EncryptedKeys() {}

    /** Opens an {@code ENCRYPTED PRIVATE KEY} block. */
    static byte[] openPkcs8(byte[] block, String passphrase) throws IOException, GeneralSecurityException {
        char[] secret = Slice.of(passphrase).toUtf8().toCharArray();
        Der info = Der.read(block);
        if (!info.get(0).get(0).identifier().equals(PBES2)) {
            return openPbes1(block, secret);
        }
        Der parameters = info.get(0).get(1);
        Der encryption = parameters.get(1);
        String cipher = encryption.get(0).identifier();
        Scheme scheme = Scheme.find(cipher, candidate -> candidate.identifier.equals(cipher));
        byte[] key = derive(parameters.get(0), secret, scheme.keyBytes);
        return scheme.decrypt(key, encryption.get(1).octets(), info.get(1).octets());
    }

    /** Opens a block with a {@code DEK-Info} header. Its key is a chain of MD5 digests, salted with the IV's start. */
    static byte[] openWithHeader(byte[] block, String cipher, byte[] iv, String passphrase)
            throws IOException, GeneralSecurityException {
        Scheme scheme = Scheme.find(cipher, candidate -> candidate.header.equalsIgnoreCase(cipher));
        MessageDigest md5 = MessageDigest.getInstance("MD5");
        Slice secret = Slice.of(passphrase);
        ByteBuffer key = ByteBuffer.allocate(scheme.keyBytes + MD5_BYTES);
        byte[] digest = {};
        while (key.position() < scheme.keyBytes) {
            md5.update(digest);
            md5.update(secret.array(), secret.offset(), secret.length());
            digest = md5.digest(Arrays.copyOf(iv, HEADER_SALT_BYTES));
            key.put(digest);
        }
        return scheme.decrypt(key.array(), iv, block);
    }

    private static byte[] derive(Der derivation, char[] secret, int keyBytes)
            throws IOException, GeneralSecurityException {
        if (!derivation.get(0).identifier().equals(PBKDF2)) {
            throw unsupported("scrypt, or another function than PBKDF2");
        }
        Der parameters = derivation.get(1);
        int iterations = parameters.get(1).integer();
        if (iterations > MAX_ITERATIONS) {
            throw unsupported("more than " + MAX_ITERATIONS + " iterations");
        }
        // The salt and the iterations may be followed by the key's length, and then by the digest.
        List<Der> fields = parameters.elements();
        Der last = fields.get(fields.size() - 1);
        String digest = last.is(Der.SEQUENCE) ? DIGESTS.get(last.get(0).identifier()) : "SHA1";
        if (digest == null) {
            throw unsupported("the digest " + last.get(0).identifier());
        }
        return SecretKeyFactory.getInstance("PBKDF2WithHmac" + digest)
                .generateSecret(new PBEKeySpec(secret, parameters.get(0).octets(), iterations, keyBytes * Byte.SIZE))
                .getEncoded();
    }

    private static byte[] openPbes1(byte[] block, char[] secret) throws IOException, GeneralSecurityException {
        EncryptedPrivateKeyInfo info = new EncryptedPrivateKeyInfo(block);
        try {
            Cipher cipher = Cipher.getInstance(info.getAlgName());
            cipher.init(
                    Cipher.DECRYPT_MODE,
                    SecretKeyFactory.getInstance(info.getAlgName()).generateSecret(new PBEKeySpec(secret)),
                    info.getAlgParameters());
            return cipher.doFinal(info.getEncryptedData());
        } catch (NoSuchAlgorithmException e) {
            throw unsupported(info.getAlgName());
        }
    }

    private static IOException unsupported(String what) {
        return new IOException("the key is encrypted with " + what + "; convert it with `openssl pkcs8 -topk8`");
    }
}
