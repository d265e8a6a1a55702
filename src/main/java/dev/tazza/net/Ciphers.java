package dev.tazza.net;

import static java.util.Map.entry;

import io.netty.handler.ssl.CipherSuiteConverter;
import java.security.GeneralSecurityException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.net.ssl.SSLContext;

/**
 * Turns OpenSSL's cipher lists into the JDK's suites. They choose among those that the JDK enables by default.
 *
 * <p>A list is read from the left. A word adds the suites that it names; after {@code -} it removes them, after
 * {@code !} it removes them for good, and after {@code +} it moves them to the end. Classes joined by {@code +} name
 * the suites that are in all of them, so {@code ECDHE+AESGCM:!AES128} leaves two.
 */
final class Ciphers {
    /** Each class of which the JDK enables something, as a pattern for the JDK's names. Any other class is empty. */
    private static final Map<String, String> CLASSES = Map.ofEntries(
            entry("ALL DEFAULT HIGH", ".*"),
            entry("RSA kRSA", "TLS_RSA_.*"),
            entry("aRSA", ".*_RSA_.*"),
            entry("DH DHE EDH kDHE kEDH", "TLS_DHE_.*"),
            entry("ECDH ECDHE EECDH kECDHE kEECDH", "TLS_ECDHE_.*"),
            entry("ECDSA aECDSA", ".*_ECDSA_.*"),
            entry("DSS aDSS", ".*_DSS_.*"),
            entry("AES", ".*_AES_.*"),
            entry("AES128", ".*_AES_128_.*"),
            entry("AES256", ".*_AES_256_.*"),
            entry("AESGCM", ".*_GCM_.*"),
            entry("CBC", ".*_CBC_.*"),
            entry("CHACHA20", ".*_CHACHA20_.*"),
            entry("FIPS", ".*_AES_.*"),
            // These name the MAC, which the AEAD ciphers do without.
            entry("SHA SHA1", ".*_CBC_SHA"),
            entry("SHA256", ".*_CBC_SHA256"),
            entry("SHA384", ".*_CBC_SHA384"),
            entry("SSLv3", "TLS_(RSA|DHE)_.*_SHA"),
            entry("TLSv1 TLSv1.0", "TLS_ECDHE_.*_SHA"),
            entry("TLSv1.2", ".*_SHA\\d+"));

    private final List<String> available;
    private final Set<String> chosen = new LinkedHashSet<>();

    private Ciphers(List<String> available) {
        this.available = new ArrayList<>(available);
    }

    static List<String> select(String upToTls12, String inTls13) throws GeneralSecurityException {
        List<String> enabled =
                List.of(SSLContext.getDefault().getDefaultSSLParameters().getCipherSuites());
        List<String> newer = enabled.stream()
                .filter(suite -> !suite.contains("_WITH_") && !suite.endsWith("_SCSV"))
                .toList();
        // OpenSSL has no suites with a fixed ECDH key, so no list could exclude them.
        List<String> older = enabled.stream()
                .filter(suite -> suite.contains("_WITH_") && !suite.startsWith("TLS_ECDH_"))
                .toList();
        List<String> suites = new ArrayList<>(choose("tls-ciphersuites", inTls13, newer));
        suites.addAll(choose("tls-ciphers", upToTls12, older));
        return suites;
    }

    static String openSslName(String suite) {
        return suite.contains("_WITH_") ? String.valueOf(CipherSuiteConverter.toOpenSsl(suite, false)) : suite;
    }

    private static Set<String> choose(String setting, String list, List<String> available)
            throws GeneralSecurityException {
        Ciphers ciphers = new Ciphers(available);
        for (String word : (list.isEmpty() ? "DEFAULT" : list).split("[:,; ]+|(?=[@!])", -1)) {
            if (word.startsWith("@")) {
                ciphers.command(setting, word);
            } else if (!word.isEmpty()) {
                ciphers.apply(word);
            }
        }
        if (ciphers.chosen.isEmpty()) {
            throw new GeneralSecurityException(setting + " leaves no cipher; it takes "
                    + String.join(
                            ":", available.stream().map(Ciphers::openSslName).toList()));
        }
        return ciphers.chosen;
    }

    private void apply(String word) {
        char operator = word.charAt(0);
        String[] parts = word.substring("!-+".indexOf(operator) < 0 ? 0 : 1).split("\\+", -1);
        List<String> named = (operator == '+' ? chosen : available)
                .stream()
                        .filter(suite -> Arrays.stream(parts).allMatch(part -> names(part, suite)))
                        .toList();
        if (operator == '!' || operator == '-' || operator == '+') {
            named.forEach(chosen::remove);
        }
        if (operator == '!') {
            available.removeAll(named);
        } else if (operator != '-') {
            chosen.addAll(named);
        }
    }

    private void command(String setting, String word) throws GeneralSecurityException {
        if (word.equals("@STRENGTH")) {
            List<String> sorted = chosen.stream()
                    .sorted(Comparator.comparing(suite -> suite.contains("_128_")))
                    .toList();
            chosen.clear();
            chosen.addAll(sorted);
        } else if (!word.matches("@SECLEVEL=[012]")) {
            throw new GeneralSecurityException(
                    setting + " cannot follow '" + word + "'; key sizes are set by the JDK's java.security file");
        }
    }

    private static boolean names(String word, String suite) {
        return word.equals(suite)
                || word.equals(openSslName(suite))
                || CLASSES.entrySet().stream()
                        .anyMatch(cipherClass ->
                                List.of(cipherClass.getKey().split(" ", -1)).contains(word)
                                        && suite.matches(cipherClass.getValue()));
    }
}
