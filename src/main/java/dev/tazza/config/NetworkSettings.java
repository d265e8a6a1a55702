package dev.tazza.config;

import static dev.tazza.config.type.NumberSetting.MAX_PORT;
import static dev.tazza.config.type.Trait.HIDDEN;
import static dev.tazza.config.type.Trait.IMMUTABLE;

import dev.tazza.config.type.BindSetting;
import dev.tazza.config.type.BooleanSetting;
import dev.tazza.config.type.NumberSetting;
import dev.tazza.config.type.OutputLimitsSetting;
import dev.tazza.config.type.TextSetting;
import java.util.List;

/** Settings of listeners and connections. */
public final class NetworkSettings extends SettingGroup {

    public final BindSetting bind = declare(
            new BindSetting("bind", List.of("*", "-::*")),
            "Addresses to listen on. One that starts with `-` may be missing from the machine.");
    public final NumberSetting port = declare(integer("port", 6379, 0, MAX_PORT), "The plain TCP port. 0 is none.");
    public final TextSetting unixsocket =
            declare(text("unixsocket", ""), "The path of a Unix socket to listen on.", IMMUTABLE);
    public final TextSetting unixsocketgroup =
            declare(text("unixsocketgroup", ""), "The group that owns the Unix socket.", IMMUTABLE, HIDDEN);
    public final NumberSetting unixsocketperm = declare(
            NumberSetting.octal("unixsocketperm", 0, 0777),
            "Permissions of the Unix socket. 0 leaves them to the umask.",
            IMMUTABLE);
    public final NumberSetting tcpBacklog =
            declare(integer("tcp-backlog", 511, 0, MAX_INT), "Connections that may wait to be accepted.", IMMUTABLE);
    public final NumberSetting tcpKeepalive =
            declare(integer("tcp-keepalive", 300, 0, MAX_INT), "Idle seconds before TCP probes a peer. 0 is never.");
    public final NumberSetting timeout =
            declare(integer("timeout", 0, 0, MAX_INT), "Idle seconds before a client is closed. 0 is never.");
    public final NumberSetting maxclients = declare(
            integer("maxclients", 10_000, 1, MAX_UNSIGNED_INT), "The most clients that may be connected at once.");
    public final NumberSetting ioThreads = declare(
            integer("io-threads", 1, 1, 128), "Threads that read and write sockets, counting the executor.", IMMUTABLE);
    public final BooleanSetting ioCoalescing = declare(
            flag("io-coalescing", true),
            "On Linux, under many clients, lets requests gather for about 70 µs between polls. Redis has no such setting.",
            HIDDEN);
    public final NumberSetting protoMaxBulkLen = declare(
            size("proto-max-bulk-len", 512 * MIB, MIB, MAX_LONG), "The longest argument, and the longest string.");
    public final NumberSetting clientQueryBufferLimit = declare(
            size("client-query-buffer-limit", 1024 * MIB, MIB, MAX_LONG),
            "The most input that one client may have waiting.");
    public final OutputLimitsSetting clientOutputBufferLimit = declare(
            new OutputLimitsSetting("client-output-buffer-limit"),
            "For each class of client: hard limit, soft limit, and seconds allowed above the soft one.");
    public final TextSetting bindSourceAddr =
            declare(text("bind-source-addr", ""), "The local address of connections that the server opens.");
    public final NumberSetting metricsPort = declare(
            integer("metrics-port", 0, 0, MAX_PORT),
            "The HTTP port for metrics. 0 is none. Redis has no such setting.",
            IMMUTABLE,
            HIDDEN);
    public final NumberSetting consolePort = declare(
            integer("console-port", 0, 0, MAX_PORT),
            "The HTTP port of the console. 0 is none. Redis has no such setting.",
            IMMUTABLE,
            HIDDEN);
    public final TextSetting consoleHosts = declare(
            text("console-hosts", "")
                    .ofSeveralWords()
                    .requiring(names -> names.matches("[\\w. -]*"), "must be host names, without a scheme or a port"),
            "Host names that the console answers to, besides localhost. Redis has no such setting.",
            IMMUTABLE,
            HIDDEN);

    NetworkSettings() {
        super("Network");
    }
}
