package dev.tazza.engine.access;

import dev.tazza.bytes.Slice;
import dev.tazza.config.TlsSettings.UserField;
import java.security.cert.CertificateParsingException;
import java.security.cert.X509Certificate;
import java.util.Collection;
import java.util.List;
import javax.naming.InvalidNameException;
import javax.naming.ldap.LdapName;

/** The user names that a client's certificate offers, with one character to a byte. */
final class CertificateNames {
    /** The type of a subject alternative name, from RFC 5280. */
    private static final Integer URI = 6;

    private CertificateNames() {}

    /** None if the field is missing or cannot be read. */
    static List<String> of(X509Certificate certificate, UserField field) {
        try {
            List<?> names = switch (field) {
                case COMMON_NAME -> commonName(certificate);
                case ALTERNATIVE_URI -> uris(certificate);
                case OFF -> List.of();
            };
            return names.stream()
                    .filter(String.class::isInstance)
                    .map(name -> Slice.ofUtf8((String) name).toString())
                    .toList();
        } catch (InvalidNameException | CertificateParsingException unreadable) {
            return List.of();
        }
    }

    /** The first that the certificate holds, which is the last in its subject as text. */
    private static List<?> commonName(X509Certificate certificate) throws InvalidNameException {
        return new LdapName(certificate.getSubjectX500Principal().getName())
                .getRdns().stream()
                        .filter(part -> part.getType().equalsIgnoreCase("CN"))
                        .limit(1)
                        .map(part -> part.getValue())
                        .toList();
    }

    private static List<?> uris(X509Certificate certificate) throws CertificateParsingException {
        Collection<List<?>> names = certificate.getSubjectAlternativeNames();
        return names == null
                ? List.of()
                : names.stream()
                        .filter(name -> URI.equals(name.get(0)))
                        .map(name -> name.get(1))
                        .toList();
    }
}
