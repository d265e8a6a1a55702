package dev.tazza.net;

import io.netty.handler.ssl.CipherSuiteConverter;
import java.security.GeneralSecurityException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.net.ssl.SSLContext;

/** Turns OpenSSL's cipher lists into the JDK's suites. They choose among those that the JDK enables by default. */
final class Ciphers {
    private static final Set<String> EVERYTHING = Set.of("DEFAULT", "HIGH", "ALL");
    /** Classes of which the JDK enables nothing, so that excluding them is already done. */
    private static final Set<String> WEAK = Set.of(
            "MEDIUM", "LOW", "EXP", "EXPORT", "NULL", "aNULL", "eNULL", "ADH", "MD5", "RC4", "DES", "3DES", "PSK",
            "SRP");

    private Ciphers() {}

    static List<String> select(String upToTls12, String inTls13) throws GeneralSecurityException {
        Map<String, String> older = new LinkedHashMap<>();
        Map<String, String> newer = new LinkedHashMap<>();
        for (String suite : SSLContext.getDefault().getDefaultSSLParameters().getCipherSuites()) {
            if (suite.contains("_WITH_")) {
                older.put(String.valueOf(CipherSuiteConverter.toOpenSsl(suite, false)), suite);
            } else if (!suite.endsWith("_SCSV")) {
                newer.put(suite, suite);
            }
        }
        List<String> suites = new ArrayList<>(choose("tls-ciphersuites", inTls13, newer));
        suites.addAll(choose("tls-ciphers", upToTls12, older));
        return suites;
    }

    /** A name that the JDK lacks is passed over. An exclusion that cannot be followed is an error. */
    private static Set<String> choose(String setting, String list, Map<String, String> available)
            throws GeneralSecurityException {
        Set<String> chosen = new LinkedHashSet<>();
        Set<String> excluded = new HashSet<>();
        for (String word : (list.isEmpty() ? "DEFAULT" : list).split("[:, ]+", -1)) {
            if (word.startsWith("!") || word.startsWith("-")) {
                String name = word.substring(1);
                if (available.containsKey(name)) {
                    excluded.add(available.get(name));
                } else if (!WEAK.contains(name) && !name.contains("-")) {
                    throw new GeneralSecurityException(
                            setting + " cannot exclude the class '" + name + "'; list the ciphers by name");
                }
            } else if (EVERYTHING.contains(word)) {
                chosen.addAll(available.values());
            } else if (available.containsKey(word)) {
                chosen.add(available.get(word));
            }
        }
        chosen.removeAll(excluded);
        if (chosen.isEmpty()) {
            throw new GeneralSecurityException(
                    setting + " leaves no cipher; it takes " + String.join(":", available.keySet()));
        }
        return chosen;
    }
}
