package dev.tazza.engine.pubsub;

import static java.util.Objects.requireNonNull;

import dev.tazza.bytes.Glob;
import dev.tazza.bytes.Slice;
import dev.tazza.engine.Call;
import dev.tazza.engine.Client;
import dev.tazza.engine.ClientFlag;
import dev.tazza.engine.Gates;
import dev.tazza.engine.OnDemand;
import dev.tazza.engine.Scheduler;
import dev.tazza.resp.CommandError;
import dev.tazza.resp.ReplyWriter;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Who is subscribed to what, and the way from a publisher to them. */
public final class PubSub {
    /** Takes messages to the other nodes of a cluster. Its arguments are on loan. */
    @FunctionalInterface
    public interface Relay {
        void pass(Slice channel, Slice payload, boolean toShard);
    }

    private static final Set<String> ALLOWED_WHILE_SUBSCRIBED = Set.of(
            "subscribe",
            "psubscribe",
            "ssubscribe",
            "unsubscribe",
            "punsubscribe",
            "sunsubscribe",
            "ping",
            "quit",
            "reset");

    private final Map<Slice, Set<Subscriber>> channels = new HashMap<>();
    private final Map<Slice, Set<Subscriber>> shardChannels = new HashMap<>();

    /** Linked, so that a walk costs as much as the patterns that there are, not the most that there ever were. */
    private final Map<Slice, Set<Subscriber>> patterns = new LinkedHashMap<>();

    private final Delivery delivery = new Delivery();
    /** Acquired once for each client that has a subscription. */
    private final OnDemand restricting;

    private @Nullable Relay relay;

    public PubSub(Gates gates, Scheduler scheduler) {
        restricting = OnDemand.gate(scheduler, gates, Gates.Stage.SUBSCRIBED, PubSub::restrictSubscriber);
    }

    public Subscriber subscriber(Client client) {
        return client.attach(Subscriber.class, owner -> new Subscriber(owner, this, restricting));
    }

    /** Null outside a cluster. */
    public @Nullable Relay relay() {
        return relay;
    }

    public void relayBy(Relay bus) {
        relay = bus;
    }

    /** Unsubscribes everyone from a shard channel, and tells them. */
    public void closeShardChannel(Slice channel) {
        for (Subscriber subscriber : List.copyOf(shardChannels.getOrDefault(channel, Set.of()))) {
            subscriber.unsubscribe(SubscriptionKind.SHARD_CHANNEL, channel);
            if (!subscriber.client.isLeaving()) {
                ReplyWriter out = subscriber.client.outbox();
                out.push(3);
                out.bulk("sunsubscribe");
                out.bulk(channel);
                out.integer(subscriber.countLike(SubscriptionKind.SHARD_CHANNEL));
            }
        }
    }

    public int clientCount() {
        return restricting.users();
    }

    /** The names that have a subscriber, as a view. */
    public Set<Slice> names(SubscriptionKind kind) {
        return Collections.unmodifiableSet(audiences(kind).keySet());
    }

    public int subscriberCount(SubscriptionKind kind, Slice name) {
        return audiences(kind).getOrDefault(name, Set.of()).size();
    }

    /** Returns the number of copies sent: one for each subscription, to the channel or to a pattern that it fits. */
    public long publish(Slice channel, Slice payload) {
        long sent = sendToChannel(SubscriptionKind.CHANNEL, channel, payload);
        if (!patterns.isEmpty()) {
            for (Map.Entry<Slice, Set<Subscriber>> entry : patterns.entrySet()) {
                if (Glob.matches(entry.getKey(), channel)) {
                    sent += delivery.send(entry.getValue(), SubscriptionKind.PATTERN, entry.getKey(), channel, payload);
                }
            }
        }
        return sent;
    }

    public long publishToShard(Slice channel, Slice payload) {
        return sendToChannel(SubscriptionKind.SHARD_CHANNEL, channel, payload);
    }

    /** Whether {@link #publish} could reach anyone. */
    boolean hasAudience() {
        return !channels.isEmpty() || !patterns.isEmpty();
    }

    void join(SubscriptionKind kind, Slice name, Subscriber subscriber) {
        audiences(kind).computeIfAbsent(name, none -> new LinkedHashSet<>(2)).add(subscriber);
    }

    void leave(SubscriptionKind kind, Slice name, Subscriber subscriber) {
        Set<Subscriber> audience = requireNonNull(audiences(kind).get(name));
        audience.remove(subscriber);
        if (audience.isEmpty()) {
            audiences(kind).remove(name);
        }
    }

    private int sendToChannel(SubscriptionKind kind, Slice channel, Slice payload) {
        Set<Subscriber> audience = audiences(kind).get(channel);
        return audience == null ? 0 : delivery.send(audience, kind, channel, channel, payload);
    }

    private Map<Slice, Set<Subscriber>> audiences(SubscriptionKind kind) {
        return switch (kind) {
            case CHANNEL -> channels;
            case PATTERN -> patterns;
            case SHARD_CHANNEL -> shardChannels;
        };
    }

    /** Under RESP2 a subscriber could not tell most replies from messages. */
    private static boolean restrictSubscriber(Call call) {
        Client client = call.client();
        if (client.is(ClientFlag.SUBSCRIBED)
                && !client.isResp3()
                && !ALLOWED_WHILE_SUBSCRIBED.contains(call.command().name())) {
            throw CommandError.of("Can't execute '" + call.command().name()
                    + "': only (P|S)SUBSCRIBE / (P|S)UNSUBSCRIBE / PING / QUIT / RESET are allowed in this context");
        }
        return true;
    }
}
