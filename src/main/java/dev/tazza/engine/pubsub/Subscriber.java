package dev.tazza.engine.pubsub;

import dev.tazza.bytes.Slice;
import dev.tazza.engine.Client;
import dev.tazza.engine.ClientFlag;
import dev.tazza.engine.OnDemand;
import dev.tazza.engine.memory.Allowance;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** One client's subscriptions. */
public final class Subscriber implements Client.Attachment {
    final Client client;

    private final PubSub pubSub;
    private final OnDemand restricting;
    private final Map<SubscriptionKind, Set<Slice>> names = new EnumMap<>(SubscriptionKind.class);
    private long bytes;

    Subscriber(Client client, PubSub pubSub, OnDemand restricting) {
        this.restricting = restricting;
        this.client = client;
        this.pubSub = pubSub;
    }

    /** What a client is subscribed to, oldest first. The set is a view, which changes as the client does. */
    public static Set<Slice> subscriptionsOf(Client client, SubscriptionKind kind) {
        Subscriber subscriber = client.attachment(Subscriber.class);
        return subscriber == null ? Set.of() : Collections.unmodifiableSet(subscriber.names(kind));
    }

    /** The count that goes with a confirmation: channels and patterns together, or shard channels alone. */
    public int countLike(SubscriptionKind kind) {
        return kind == SubscriptionKind.SHARD_CHANNEL
                ? names(kind).size()
                : names(SubscriptionKind.CHANNEL).size()
                        + names(SubscriptionKind.PATTERN).size();
    }

    public void subscribe(SubscriptionKind kind, Slice name) {
        if (!names(kind).contains(name)) {
            Slice kept = name.copy();
            names.computeIfAbsent(kind, none -> new LinkedHashSet<>()).add(kept);
            bytes += Allowance.bytesToKeep(kept);
            pubSub.join(kind, kept, this);
            if (!client.is(ClientFlag.SUBSCRIBED)) {
                client.set(ClientFlag.SUBSCRIBED, true);
                restricting.acquire();
            }
        }
    }

    public void unsubscribe(SubscriptionKind kind, Slice name) {
        Set<Slice> ofKind = names.get(kind);
        if (ofKind != null && ofKind.remove(name)) {
            if (ofKind.isEmpty()) {
                names.remove(kind);
            }
            bytes -= Allowance.bytesToKeep(name);
            pubSub.leave(kind, name, this);
            if (names.isEmpty()) {
                client.set(ClientFlag.SUBSCRIBED, false);
                restricting.release();
            }
        }
    }

    @Override
    public void reset() {
        for (SubscriptionKind kind : SubscriptionKind.values()) {
            List.copyOf(names(kind)).forEach(name -> unsubscribe(kind, name));
        }
    }

    @Override
    public long memoryBytes() {
        return bytes;
    }

    private Set<Slice> names(SubscriptionKind kind) {
        return names.getOrDefault(kind, Set.of());
    }
}
