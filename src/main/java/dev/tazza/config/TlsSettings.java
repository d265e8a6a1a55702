package dev.tazza.config;

import static dev.tazza.config.type.NumberSetting.MAX_PORT;
import static dev.tazza.config.type.Trait.HIDDEN;
import static dev.tazza.config.type.Trait.IMMUTABLE;
import static dev.tazza.config.type.Trait.RELOADS;
import static dev.tazza.config.type.Trait.SENSITIVE;

import dev.tazza.config.type.BooleanSetting;
import dev.tazza.config.type.ChoiceSetting;
import dev.tazza.config.type.NumberSetting;
import dev.tazza.config.type.TextSetting;

/** Settings of encrypted connections. */
public final class TlsSettings extends SettingGroup {

    /** Whether a client has to show a certificate. */
    public enum ClientCertificates {
        NO,
        YES,
        OPTIONAL
    }

    /** The part of a client's certificate that names its user. */
    public enum UserField implements ChoiceSetting.Spelled {
        COMMON_NAME("CN"),
        ALTERNATIVE_URI("URI"),
        OFF("off");

        private final String spelling;

        UserField(String spelling) {
            this.spelling = spelling;
        }

        @Override
        public String spelling() {
            return spelling;
        }
    }

    public final NumberSetting tlsPort = declare(integer("tls-port", 0, 0, MAX_PORT), "The TLS port. 0 is none.");
    public final TextSetting tlsCertFile =
            declare(text("tls-cert-file", ""), "The server's certificate chain, in PEM.", RELOADS);
    public final TextSetting tlsKeyFile =
            declare(text("tls-key-file", ""), "The server's private key, in PEM.", RELOADS);
    public final TextSetting tlsKeyFilePass =
            declare(text("tls-key-file-pass", ""), "The passphrase of that key.", SENSITIVE);
    public final TextSetting tlsClientCertFile = declare(
            text("tls-client-cert-file", ""), "The chain shown to other servers. Empty is the server's own.", RELOADS);
    public final TextSetting tlsClientKeyFile =
            declare(text("tls-client-key-file", ""), "The private key of that chain.", RELOADS);
    public final TextSetting tlsClientKeyFilePass =
            declare(text("tls-client-key-file-pass", ""), "The passphrase of that key.", SENSITIVE);
    public final TextSetting tlsCaCertFile = declare(
            text("tls-ca-cert-file", ""), "Authorities that peers' certificates are checked against, in PEM.", RELOADS);
    public final TextSetting tlsCaCertDir =
            declare(text("tls-ca-cert-dir", ""), "A directory of such files, indexed by `openssl rehash`.", RELOADS);
    public final ChoiceSetting<ClientCertificates> tlsAuthClients =
            declare(choice("tls-auth-clients", ClientCertificates.YES), "Whether clients must show a certificate.");
    public final ChoiceSetting<UserField> tlsAuthClientsUser = declare(
            choice("tls-auth-clients-user", UserField.OFF),
            "Signs a client in as the user that its certificate names.");
    public final NumberSetting tlsAutoReloadInterval = declare(
            integer("tls-auto-reload-interval", 0, 0, MAX_INT), "Seconds between readings of the files. 0 is never.");
    public final BooleanSetting tlsReplication =
            declare(flag("tls-replication", false), "Uses TLS on the cluster bus, and to reach a primary.");
    public final BooleanSetting tlsCluster =
            declare(flag("tls-cluster", false), "Uses TLS to reach the target of MIGRATE.");
    public final BooleanSetting consoleTls = declare(
            flag("console-tls", false), "Serves the console over TLS. Redis has no such setting.", IMMUTABLE, HIDDEN);
    public final TextSetting tlsProtocols =
            declare(text("tls-protocols", ""), "Versions allowed, such as `TLSv1.3`. Empty is TLSv1.2 and TLSv1.3.");
    public final TextSetting tlsCiphers =
            declare(text("tls-ciphers", ""), "Ciphers allowed up to TLSv1.2, as a cipher list of OpenSSL.");
    public final TextSetting tlsCiphersuites =
            declare(text("tls-ciphersuites", ""), "Cipher suites allowed in TLSv1.3, with colons between.");
    public final BooleanSetting tlsPreferServerCiphers = declare(
            flag("tls-prefer-server-ciphers", false), "Picks a cipher in the server's order and not the client's.");

    public final BooleanSetting tlsSessionCaching =
            declare(flag("tls-session-caching", true), "Lets clients resume their sessions.");
    public final NumberSetting tlsSessionCacheSize = declare(
            integer("tls-session-cache-size", 20_480, 0, MAX_INT), "Sessions kept for resuming. 0 is no limit.");
    public final NumberSetting tlsSessionCacheTimeout = declare(
            integer("tls-session-cache-timeout", 300, 0, MAX_INT), "Seconds for which a session can be resumed.");

    TlsSettings() {
        super("TLS");
    }
}
