package dev.tazza.net;

import static java.util.Objects.requireNonNull;

import dev.tazza.config.TlsSettings;
import dev.tazza.config.type.DirectorySetting;
import dev.tazza.config.type.InvalidSettingException;
import dev.tazza.config.type.TextSetting;
import io.netty.buffer.ByteBufAllocator;
import io.netty.handler.ssl.ClientAuth;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslHandler;
import io.netty.handler.ssl.SslProvider;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The server's TLS identity and policy. A change to any of its settings reads the files again. */
public final class Tls {
    private record Contexts(Supplier<SslContext> server, SslContext client) {}

    private static final Logger LOG = LoggerFactory.getLogger(Tls.class);

    private static final List<String> PROTOCOLS = List.of("TLSv1", "TLSv1.1", "TLSv1.2", "TLSv1.3");

    private final TlsSettings settings;
    private final DirectorySetting dir;
    private volatile @Nullable Contexts contexts;
    private long loadedNanos = System.nanoTime();

    Tls(TlsSettings settings, DirectorySetting dir) {
        this.settings = settings;
        this.dir = dir;
        Runnable reload = this::reload;
        settings.settings().forEach(setting -> setting.onChange(reload));
    }

    /**
     * For connections that this server opens, while {@code tls-replication} or {@code tls-cluster} is on. As in Redis,
     * the peer's certificate is checked against the authorities, and its name is not.
     */
    public SslContext clientContext() {
        return requireNonNull(contexts).client;
    }

    /** Follows {@code tls-auto-reload-interval}. Bad files leave the old ones in force. */
    public void reloadIfDue() {
        long seconds = settings.tlsAutoReloadInterval.get();
        if (seconds > 0 && System.nanoTime() - loadedNanos >= TimeUnit.SECONDS.toNanos(seconds)) {
            try {
                load();
            } catch (IOException e) {
                LOG.warn("{}", e.getMessage());
            }
        }
    }

    /** For the cluster bus, which has no password and so demands a certificate whatever {@code tls-auth-clients} says. */
    public SslHandler newPeerHandler(ByteBufAllocator allocator) {
        SslHandler handler = newServerHandler(allocator);
        handler.engine().setNeedClientAuth(true);
        return handler;
    }

    public SslHandler newServerHandler(ByteBufAllocator allocator) {
        SslHandler handler = requireNonNull(contexts).server.get().newHandler(allocator);
        SSLParameters parameters = handler.engine().getSSLParameters();
        parameters.setUseCipherSuitesOrder(settings.tlsPreferServerCiphers.get());
        handler.engine().setSSLParameters(parameters);
        return handler;
    }

    /** Does nothing while TLS is not in use. */
    void load() throws IOException {
        loadedNanos = System.nanoTime();
        if (settings.tlsPort.get() == 0 && !settings.consoleTls.get() && !opensConnections()) {
            return;
        }
        try {
            contexts = build();
        } catch (IOException | GeneralSecurityException | IllegalArgumentException e) {
            throw new IOException("Failed to configure TLS: " + e.getMessage(), e);
        }
    }

    private void reload() {
        try {
            load();
        } catch (IOException e) {
            LOG.warn("{}", e.getMessage());
            throw new InvalidSettingException("Unable to update TLS configuration. Check server logs.");
        }
    }

    private boolean opensConnections() {
        return settings.tlsReplication.get() || settings.tlsCluster.get();
    }

    private Contexts build() throws IOException, GeneralSecurityException {
        ClientAuth clientAuth = switch (settings.tlsAuthClients.get()) {
            case NO -> ClientAuth.NONE;
            case YES -> ClientAuth.REQUIRE;
            case OPTIONAL -> ClientAuth.OPTIONAL;
        };
        List<X509Certificate> authorities = authorities();
        if (authorities.isEmpty() && (clientAuth != ClientAuth.NONE || opensConnections())) {
            throw new IOException("Either tls-ca-cert-file or tls-ca-cert-dir must be specified when tls-cluster,"
                    + " tls-replication or tls-auth-clients are enabled!");
        }
        KeyManagerFactory own =
                identity(settings.tlsCertFile, settings.tlsKeyFile, settings.tlsKeyFilePass, authorities);
        KeyManagerFactory asClient = settings.tlsClientCertFile.isEmpty()
                ? own
                : identity(
                        settings.tlsClientCertFile,
                        settings.tlsClientKeyFile,
                        settings.tlsClientKeyFilePass,
                        authorities);
        SslContextBuilder server = finish(SslContextBuilder.forServer(own).clientAuth(clientAuth), authorities);
        SslContextBuilder client = finish(
                SslContextBuilder.forClient().keyManager(asClient).endpointIdentificationAlgorithm(null), authorities);
        SslContext shared = server.build();
        return new Contexts(settings.tlsSessionCaching.get() ? () -> shared : () -> unshared(server), client.build());
    }

    /** The JDK cannot be told to resume no sessions, but it resumes none that another context began. */
    private static SslContext unshared(SslContextBuilder builder) {
        try {
            return builder.build();
        } catch (SSLException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static TrustManagerFactory trusting(List<X509Certificate> authorities)
            throws IOException, GeneralSecurityException {
        KeyStore store = KeyStore.getInstance("JKS");
        store.load(null, null);
        for (X509Certificate authority : authorities) {
            store.setCertificateEntry(Integer.toString(store.size()), authority);
        }
        TrustManagerFactory managers = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        managers.init(store);
        return managers;
    }

    private SslContextBuilder finish(SslContextBuilder builder, List<X509Certificate> authorities)
            throws IOException, GeneralSecurityException {
        builder.trustManager(trusting(authorities));
        return builder.sslProvider(SslProvider.JDK)
                .protocols(protocols())
                .ciphers(Ciphers.select(settings.tlsCiphers.get(), settings.tlsCiphersuites.get()))
                .sessionCacheSize(
                        settings.tlsSessionCacheSize.get() == 0
                                ? Integer.MAX_VALUE
                                : settings.tlsSessionCacheSize.get())
                .sessionTimeout(Math.max(1, settings.tlsSessionCacheTimeout.get()));
    }

    private KeyManagerFactory identity(
            TextSetting chain, TextSetting key, TextSetting passphrase, List<X509Certificate> authorities)
            throws IOException, GeneralSecurityException {
        for (TextSetting file : List.of(chain, key)) {
            if (file.isEmpty()) {
                throw new IOException("No " + file.name() + " configured!");
            }
        }
        return TlsIdentity.read(dir.resolve(chain), dir.resolve(key), passphrase.get(), authorities)
                .keyManagers();
    }

    private List<X509Certificate> authorities() throws IOException {
        List<X509Certificate> authorities = new ArrayList<>();
        if (!settings.tlsCaCertFile.isEmpty()) {
            authorities.addAll(Pem.certificates(dir.resolve(settings.tlsCaCertFile)));
        }
        if (!settings.tlsCaCertDir.isEmpty()) {
            // As in OpenSSL, only the files that `openssl rehash` has linked count. Others may be anyone's.
            try (DirectoryStream<Path> files =
                    Files.newDirectoryStream(dir.resolve(settings.tlsCaCertDir), "????????.[0-9]*")) {
                for (Path file : files) {
                    authorities.addAll(Pem.certificates(file));
                }
            }
            if (authorities.isEmpty()) {
                throw new IOException("tls-ca-cert-dir has no certificates under hashed names; run `openssl rehash`");
            }
        }
        return authorities;
    }

    private List<String> protocols() throws IOException {
        String wanted = settings.tlsProtocols.isEmpty() ? "TLSv1.2 TLSv1.3" : settings.tlsProtocols.get();
        List<String> protocols = new ArrayList<>();
        for (String word : wanted.split(" ", -1)) {
            protocols.add(PROTOCOLS.stream()
                    .filter(word::equalsIgnoreCase)
                    .findFirst()
                    .orElseThrow(() -> new IOException("tls-protocols takes only " + String.join(", ", PROTOCOLS))));
        }
        return protocols;
    }
}
