package dev.tazza.net;

import dev.tazza.config.file.TextFile;
import dev.tazza.config.type.FileErrors;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads certificates and private keys from PEM files. Text and blocks of other kinds are passed over. */
final class Pem {
    /** A private key in DER, no longer encrypted. */
    static final class Key {
        private final byte[] encoded;
        private final boolean pkcs8;

        private Key(byte[] encoded, boolean pkcs8) {
            this.encoded = encoded;
            this.pkcs8 = pkcs8;
        }

        /**
         * The JDK takes keys as PKCS #8 only. The older {@code RSA PRIVATE KEY} and {@code EC PRIVATE KEY} blocks are
         * what PKCS #8 holds inside, so they are wrapped here, with the algorithm that the public key names.
         */
        PrivateKey ofTheKindOf(PublicKey certified) throws IOException, GeneralSecurityException {
            byte[] info = pkcs8
                    ? encoded
                    : Der.sequenceOf(
                                    new Der(Der.INTEGER, new byte[] {0}),
                                    Der.read(certified.getEncoded()).get(0),
                                    new Der(Der.OCTET_STRING, encoded))
                            .encoded();
            return KeyFactory.getInstance(certified.getAlgorithm()).generatePrivate(new PKCS8EncodedKeySpec(info));
        }
    }

    private record Block(String label, String body) {
        byte[] bytes() {
            return Base64.getMimeDecoder().decode(HEADER.matcher(body).replaceAll(""));
        }
    }

    private static final Pattern BLOCK = Pattern.compile("-----BEGIN ([A-Z0-9 ]+)-----(.*?)-----END", Pattern.DOTALL);
    private static final Pattern HEADER = Pattern.compile("^.*:.*$", Pattern.MULTILINE);
    private static final Pattern ENCRYPTION = Pattern.compile("DEK-Info: *([\\w-]+), *(\\p{XDigit}+)");

    private Pem() {}

    static List<X509Certificate> certificates(Path file) throws IOException {
        try {
            List<X509Certificate> certificates = new ArrayList<>();
            for (Block block : blocks(file, "CERTIFICATE")) {
                certificates.add((X509Certificate) CertificateFactory.getInstance("X.509")
                        .generateCertificate(new ByteArrayInputStream(block.bytes())));
            }
            return certificates;
        } catch (GeneralSecurityException | IllegalArgumentException e) {
            throw new IOException(file + ": a certificate is damaged: " + e.getMessage(), e);
        }
    }

    /** {@code passphrase} has one character to a byte. */
    static Key key(Path file, String passphrase) throws IOException {
        Block block = blocks(file, "PRIVATE KEY").get(0);
        Matcher header = ENCRYPTION.matcher(block.body);
        boolean hasHeader = header.find();
        boolean sealed = block.label.equals("ENCRYPTED PRIVATE KEY");
        if ((hasHeader || sealed) && passphrase.isEmpty()) {
            throw new IOException(file + ": the key is encrypted, and no passphrase is set");
        }
        try {
            if (sealed) {
                return new Key(EncryptedKeys.openPkcs8(block.bytes(), passphrase), true);
            }
            byte[] encoded = hasHeader
                    ? EncryptedKeys.openWithHeader(
                            block.bytes(), header.group(1), HexFormat.of().parseHex(header.group(2)), passphrase)
                    : block.bytes();
            return new Key(encoded, block.label.equals("PRIVATE KEY"));
        } catch (IOException e) {
            throw new IOException(file + ": " + e.getMessage(), e);
        } catch (GeneralSecurityException | IllegalArgumentException e) {
            throw new IOException(
                    file + ": the key " + (hasHeader || sealed ? "has another passphrase, or " : "") + "is damaged", e);
        }
    }

    private static List<Block> blocks(Path file, String labelEnd) throws IOException {
        String text;
        try {
            text = String.join("\n", TextFile.read(file));
        } catch (IOException e) {
            throw new IOException(file + ": " + FileErrors.describe(e), e);
        }
        List<Block> blocks = BLOCK.matcher(text)
                .results()
                .map(found -> new Block(found.group(1), found.group(2)))
                .filter(block -> block.label.endsWith(labelEnd))
                .toList();
        if (blocks.isEmpty()) {
            throw new IOException(file + ": there is no " + labelEnd + " block in PEM form");
        }
        return blocks;
    }
}
