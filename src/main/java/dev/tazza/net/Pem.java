package dev.tazza.net;

import dev.tazza.config.file.TextFile;
import dev.tazza.config.type.FileErrors;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.InvalidKeyException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.KeySpec;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.regex.Pattern;
import javax.crypto.Cipher;
import javax.crypto.EncryptedPrivateKeyInfo;
import javax.crypto.SecretKey;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;

/**
 * Reads certificates and private keys from PEM files.
 *
 * <p>The JDK takes keys as PKCS #8 only. The older {@code RSA PRIVATE KEY} and {@code EC PRIVATE KEY} blocks are what
 * PKCS #8 holds inside, so they are wrapped here, with the algorithm that the certificate names.
 */
final class Pem {
    /** A private key, and the certificates that vouch for it with its own first. */
    record Identity(PrivateKey key, List<X509Certificate> chain) {}

    private record Block(String label, String body) {
        byte[] bytes() {
            return Base64.getMimeDecoder().decode(body);
        }
    }

    private static final Pattern BLOCK = Pattern.compile("-----BEGIN ([A-Z0-9 ]+)-----(.*?)-----END", Pattern.DOTALL);
    private static final int SEQUENCE = 0x30;
    private static final int OCTET_STRING = 0x04;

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

    static Identity identity(Path chainFile, Path keyFile, String passphrase) throws IOException {
        List<X509Certificate> chain = certificates(chainFile);
        PublicKey certified = chain.get(0).getPublicKey();
        Block block = blocks(keyFile, "PRIVATE KEY").get(0);
        if (block.body.contains("Proc-Type:")) {
            throw new IOException(keyFile + ": the key has legacy encryption; convert it with `openssl pkcs8 -topk8`");
        }
        try {
            KeySpec encoded = switch (block.label) {
                case "PRIVATE KEY" -> new PKCS8EncodedKeySpec(block.bytes());
                case "ENCRYPTED PRIVATE KEY" -> decrypt(block.bytes(), passphrase);
                default -> wrap(block.bytes(), certified);
            };
            PrivateKey key = KeyFactory.getInstance(certified.getAlgorithm()).generatePrivate(encoded);
            verifyPair(key, certified);
            return new Identity(key, chain);
        } catch (GeneralSecurityException | IOException | IllegalArgumentException e) {
            throw new IOException(
                    keyFile + ": the key is damaged, has another passphrase, or is not that of " + chainFile, e);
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

    private static KeySpec decrypt(byte[] encrypted, String passphrase) throws IOException, GeneralSecurityException {
        EncryptedPrivateKeyInfo info = new EncryptedPrivateKeyInfo(encrypted);
        // Java 17 names the scheme's family, and leaves the member to the parameters.
        String scheme =
                info.getAlgName().equals("PBES2") ? info.getAlgParameters().toString() : info.getAlgName();
        SecretKey secret =
                SecretKeyFactory.getInstance(scheme).generateSecret(new PBEKeySpec(passphrase.toCharArray()));
        Cipher cipher = Cipher.getInstance(scheme);
        cipher.init(Cipher.DECRYPT_MODE, secret, info.getAlgParameters());
        return info.getKeySpec(cipher);
    }

    private static KeySpec wrap(byte[] key, PublicKey certified) {
        // A public key is a sequence that begins with its algorithm, which is short enough for a one-byte length.
        byte[] publicKey = certified.getEncoded();
        int start = publicKey[1] < 0 ? 2 + (publicKey[1] & 0x7F) : 2;
        ByteArrayOutputStream fields = new ByteArrayOutputStream();
        fields.writeBytes(new byte[] {2, 1, 0}); // Version 0.
        fields.write(publicKey, start, 2 + publicKey[start + 1]);
        fields.writeBytes(element(OCTET_STRING, key));
        return new PKCS8EncodedKeySpec(element(SEQUENCE, fields.toByteArray()));
    }

    /** In DER, with the length in its shortest form. */
    private static byte[] element(int tag, byte[] contents) {
        ByteArrayOutputStream element = new ByteArrayOutputStream();
        element.write(tag);
        if (contents.length > 0xFF) {
            element.write(0x82);
            element.write(contents.length >> 8);
        } else if (contents.length > 0x7F) {
            element.write(0x81);
        }
        element.write(contents.length);
        element.writeBytes(contents);
        return element.toByteArray();
    }

    /** A key of another certificate would otherwise show only as handshakes that fail. */
    private static void verifyPair(PrivateKey key, PublicKey certified) throws GeneralSecurityException {
        Signature signature = Signature.getInstance(
                switch (key.getAlgorithm()) {
                    case "RSA" -> "SHA256withRSA";
                    case "EC" -> "SHA256withECDSA";
                    default -> key.getAlgorithm();
                });
        signature.initSign(key);
        signature.update(certified.getEncoded());
        byte[] proof = signature.sign();
        signature.initVerify(certified);
        signature.update(certified.getEncoded());
        if (!signature.verify(proof)) {
            throw new InvalidKeyException("The key is not the certificate's");
        }
    }
}
