package dev.tazza.console;

import dev.tazza.console.access.Refusal;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.util.NetUtil;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Keeps other sites from using a visitor's browser to reach the console. One way is to call it from their own page, which
 * the Origin header gives away. The other is to point a name of theirs at this server, which the Host header does. An
 * address needs no such check, as no one can point it elsewhere.
 */
final class Origins {
    private static final String HOST = "(\\[[0-9a-f:.]+]|[a-z0-9._-]+)(:\\d{1,5})?";

    private final Pattern host = Pattern.compile(HOST);
    private final Set<String> names;
    private final boolean secure;

    /** {@code names} are apart by spaces. */
    Origins(String names, boolean secure) {
        this.names = Stream.of(("localhost " + names).toLowerCase(Locale.ROOT).split("\\s+"))
                .collect(Collectors.toSet());
        this.secure = secure;
    }

    /** Any page may link to the console, but only its own may call the {@code api}. */
    void check(HttpHeaders headers, boolean api) {
        List<String> hosts = headers.getAll(HttpHeaderNames.HOST);
        String authority = hosts.size() == 1 ? hosts.get(0).toLowerCase(Locale.ROOT) : "";
        Matcher parts = host.matcher(authority);
        if (!parts.matches() || !isOurs(parts.group(1))) {
            throw Refusal.forbidden("The console does not answer to this host name. Use an address or localhost, or"
                    + " list the name in the setting console-hosts.");
        }
        // A proxy in front may have added TLS.
        boolean foreign = headers.getAll(HttpHeaderNames.ORIGIN).stream()
                .anyMatch(origin -> !origin.equalsIgnoreCase("https://" + authority)
                        && (secure || !origin.equalsIgnoreCase("http://" + authority)));
        String site = headers.get("sec-fetch-site", "none");
        if (foreign || (api && !site.equals("same-origin") && !site.equals("none"))) {
            throw Refusal.forbidden("The console does not answer requests from other sites.");
        }
    }

    private boolean isOurs(String name) {
        return names.contains(name) || NetUtil.isValidIpV4Address(name) || NetUtil.isValidIpV6Address(name);
    }
}
