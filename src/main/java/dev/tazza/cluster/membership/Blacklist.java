package dev.tazza.cluster.membership;

import dev.tazza.cluster.topology.Contact;
import java.util.LinkedHashMap;
import java.util.Map;

/** The nodes that were forgotten lately, which gossip must not bring back while the others forget them too. */
final class Blacklist {
    /** Keeps a heartbeat small whatever a peer sends. */
    private static final int MAX_NODES = 4096;

    private final Environment environment;
    private final Map<String, Long> expiries = new LinkedHashMap<>();

    Blacklist(Environment environment) {
        this.environment = environment;
    }

    void add(String id, long seconds) {
        if (expiries.size() >= MAX_NODES) {
            expiries.remove(expiries.keySet().iterator().next());
        }
        expiries.put(id, environment.now() + 1000 * Math.min(Math.max(seconds, 0), Integer.MAX_VALUE));
    }

    boolean contains(String id) {
        return expiries.getOrDefault(id, Contact.NEVER) > environment.now();
    }

    /** In whole seconds, rounded down, so that an entry that nodes keep passing to each other still runs out. */
    Map<String, Long> remaining() {
        long now = environment.now();
        expiries.values().removeIf(expiry -> expiry <= now);
        Map<String, Long> seconds = new LinkedHashMap<>();
        expiries.forEach((id, expiry) -> seconds.put(id, (expiry - now - 1) / 1000));
        return seconds;
    }

    void clear() {
        expiries.clear();
    }
}
