package dev.tazza.net;

import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.cert.X509Certificate;
import java.security.interfaces.RSAKey;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import javax.net.ssl.KeyManagerFactory;
import org.jspecify.annotations.Nullable;

/** A private key, and the certificates that vouch for it with its own first. */
record TlsIdentity(PrivateKey key, List<X509Certificate> chain) {
    /**
     * The file's certificates may come in any order, and more than once. As in OpenSSL, one that stands alone is
     * sent with its issuers from among the {@code authorities}.
     */
    static TlsIdentity read(Path chainFile, Path keyFile, String passphrase, List<X509Certificate> authorities)
            throws IOException {
        List<X509Certificate> certificates = Pem.certificates(chainFile);
        Pem.Key key = Pem.key(keyFile, passphrase);
        for (X509Certificate certificate : certificates) {
            PrivateKey paired = pair(key, certificate.getPublicKey());
            if (paired != null) {
                Set<X509Certificate> chain = path(certificate, certificates.size() == 1 ? authorities : certificates);
                // What lies off that path may be another one, through a cross-signed authority.
                chain.addAll(certificates);
                return new TlsIdentity(paired, new ArrayList<>(chain));
            }
        }
        throw new IOException(keyFile + ": the key is damaged, has another passphrase, or is not that of " + chainFile);
    }

    KeyManagerFactory keyManagers() throws IOException, GeneralSecurityException {
        // Unlike PKCS12, this type of store takes certificates that are not a single path.
        KeyStore store = KeyStore.getInstance("JKS");
        char[] none = {};
        store.load(null, none);
        store.setKeyEntry("own", key, none, chain.toArray(X509Certificate[]::new));
        KeyManagerFactory managers = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        managers.init(store, none);
        return managers;
    }

    private static Set<X509Certificate> path(X509Certificate leaf, List<X509Certificate> candidates) {
        Set<X509Certificate> path = new LinkedHashSet<>();
        X509Certificate next = leaf;
        while (next != null && path.add(next)) {
            X509Certificate issued = next;
            next = candidates.stream()
                    .filter(candidate -> hasIssued(candidate, issued))
                    .findFirst()
                    .orElse(null);
        }
        return path;
    }

    private static boolean hasIssued(X509Certificate issuer, X509Certificate issued) {
        if (!issuer.getSubjectX500Principal().equals(issued.getIssuerX500Principal())) {
            return false;
        }
        try {
            issued.verify(issuer.getPublicKey());
            return true;
        } catch (GeneralSecurityException anotherKeyUnderThatName) {
            return false;
        }
    }

    /** Null if the key is not the other half of {@code certified}, which would show only as handshakes that fail. */
    private static @Nullable PrivateKey pair(Pem.Key encoded, PublicKey certified) {
        try {
            PrivateKey key = encoded.ofTheKindOf(certified);
            if (key instanceof RSAKey own && certified instanceof RSAKey other) {
                return own.getModulus().equals(other.getModulus()) ? key : null;
            }
            Signature signature = Signature.getInstance(
                    switch (key.getAlgorithm()) {
                        case "EC" -> "SHA256withECDSA";
                        case "DSA" -> "SHA256withDSA";
                        default -> key.getAlgorithm();
                    });
            signature.initSign(key);
            signature.update(certified.getEncoded());
            byte[] proof = signature.sign();
            signature.initVerify(certified);
            signature.update(certified.getEncoded());
            return signature.verify(proof) ? key : null;
        } catch (GeneralSecurityException | IOException ofAnotherKind) {
            return null;
        }
    }
}
