package dev.tazza.command.pubsub;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Flag.LOADING;
import static dev.tazza.engine.Flag.NO_SCRIPT;
import static dev.tazza.engine.Flag.STALE;
import static dev.tazza.engine.KeyFlag.NOT_KEY;

import dev.tazza.bytes.Slice;
import dev.tazza.engine.Call;
import dev.tazza.engine.Client;
import dev.tazza.engine.ClientFlag;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Declaration;
import dev.tazza.engine.Flag;
import dev.tazza.engine.Group;
import dev.tazza.engine.memory.Allowance;
import dev.tazza.engine.pubsub.PubSub;
import dev.tazza.engine.pubsub.Subscriber;
import dev.tazza.engine.pubsub.SubscriptionKind;
import dev.tazza.resp.CommandError;
import dev.tazza.resp.ReplyWriter;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Joining and leaving channels, patterns and shard channels. Each name gets a confirmation of its own. */
public final class SubscribeCommands implements CommandFamily {
    private final PubSub pubSub;

    public SubscribeCommands(PubSub pubSub) {
        this.pubSub = pubSub;
    }

    @Override
    public Group group() {
        return Group.PUBSUB;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(joining(SubscriptionKind.CHANNEL)
                .since("2.0.0")
                .syntax("channel [channel ...]")
                .summary("Starts receiving the messages of channels."));
        table.add(joining(SubscriptionKind.PATTERN)
                .since("2.0.0")
                .syntax("pattern:pattern [pattern:pattern ...]")
                .summary("Starts receiving the messages of every channel that fits a pattern."));
        table.add(joining(SubscriptionKind.SHARD_CHANNEL)
                .keysFrom(1, NOT_KEY)
                .since("7.0.0")
                .syntax("shardchannel [shardchannel ...]")
                .summary("Starts receiving the messages of shard channels."));
        table.add(leaving(SubscriptionKind.CHANNEL)
                .since("2.0.0")
                .syntax("[channel [channel ...]]")
                .summary("Leaves the channels, or all of them."));
        table.add(leaving(SubscriptionKind.PATTERN)
                .since("2.0.0")
                .syntax("[pattern:pattern [pattern:pattern ...]]")
                .summary("Leaves the patterns, or all of them."));
        table.add(leaving(SubscriptionKind.SHARD_CHANNEL)
                .keysFrom(1, NOT_KEY)
                .since("7.0.0")
                .syntax("[shardchannel [shardchannel ...]]")
                .summary("Leaves the shard channels, or all of them."));
    }

    private Declaration joining(SubscriptionKind kind) {
        return command(kind.prefix() + "subscribe", call -> subscribe(call, kind))
                .arity(-2)
                .flags(Flag.DENY_OOM, Flag.PUBSUB, NO_SCRIPT, LOADING, STALE);
    }

    private Declaration leaving(SubscriptionKind kind) {
        return command(kind.prefix() + "unsubscribe", call -> unsubscribe(call, kind))
                .arity(-1)
                .flags(Flag.PUBSUB, NO_SCRIPT, LOADING, STALE);
    }

    private void subscribe(Call call, SubscriptionKind kind) {
        // SUBSCRIBE and PSUBSCRIBE may be part of a transaction; SSUBSCRIBE may not.
        if (call.client().isReplaying() || (call.isNested() && kind == SubscriptionKind.SHARD_CHANNEL)) {
            throw CommandError.of(
                    call.command().name().toUpperCase(Locale.ROOT) + " isn't allowed for a DENY BLOCKING client");
        }
        Subscriber subscriber = pubSub.subscriber(call.client());
        Allowance.requireRoomForNames(call, subscriber.memoryBytes());
        for (int i = 1; i < call.count(); i++) {
            subscriber.subscribe(kind, call.arg(i));
            confirm(call, call.arg(i), subscriber.countLike(kind));
        }
    }

    private void unsubscribe(Call call, SubscriptionKind kind) {
        Subscriber subscriber = pubSub.subscriber(call.client());
        List<Slice> names = call.count() > 1
                ? call.copyOfArgs().subList(1, call.count())
                : List.copyOf(Subscriber.subscriptionsOf(call.client(), kind));
        for (Slice name : names) {
            subscriber.unsubscribe(kind, name);
            confirm(call, name, subscriber.countLike(kind));
        }
        if (names.isEmpty()) {
            confirm(call, null, subscriber.countLike(kind));
        }
    }

    /** A confirmation takes the place of a reply, but like any message it reaches a client that wants no replies. */
    private static void confirm(Call call, @Nullable Slice name, int subscriptions) {
        Client client = call.client();
        boolean muted = client.is(ClientFlag.REPLIES_OFF) || client.is(ClientFlag.SKIP_REPLY);
        ReplyWriter out = muted ? client.outbox() : call.reply();
        out.push(3);
        out.bulk(call.command().name());
        out.bulkOrNil(name);
        out.integer(subscriptions);
    }
}
