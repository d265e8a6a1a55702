package dev.tazza.command.pubsub;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Command.container;
import static dev.tazza.engine.Flag.FAST;
import static dev.tazza.engine.Flag.LOADING;
import static dev.tazza.engine.Flag.MAY_REPLICATE;
import static dev.tazza.engine.Flag.STALE;
import static dev.tazza.engine.KeyFlag.NOT_KEY;

import dev.tazza.bytes.Glob;
import dev.tazza.bytes.Slice;
import dev.tazza.engine.Call;
import dev.tazza.engine.Command;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Declaration;
import dev.tazza.engine.Flag;
import dev.tazza.engine.Group;
import dev.tazza.engine.Journal;
import dev.tazza.engine.pubsub.PubSub;
import dev.tazza.engine.pubsub.SubscriptionKind;
import java.util.List;

/** Sending messages, and asking who would get them. */
public final class PublishCommands implements CommandFamily {
    private final PubSub pubSub;

    public PublishCommands(PubSub pubSub) {
        this.pubSub = pubSub;
    }

    @Override
    public Group group() {
        return Group.PUBSUB;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(
                command("publish", call -> published(call, pubSub.publish(call.arg(1), call.arg(2)), false))
                        .arity(3)
                        .flags(Flag.PUBSUB, LOADING, STALE, FAST, MAY_REPLICATE)
                        .since("2.0.0")
                        .syntax("channel message")
                        .summary(
                                "Sends a message to the subscribers of a channel, here and on the replicas or the whole cluster."));
        table.add(command("spublish", call -> published(call, pubSub.publishToShard(call.arg(1), call.arg(2)), true))
                .arity(3)
                .flags(Flag.PUBSUB, LOADING, STALE, FAST, MAY_REPLICATE)
                .key(1, NOT_KEY)
                .since("7.0.0")
                .syntax("shardchannel message")
                .summary("Sends a message to the subscribers of a shard channel."));
        table.add(container("pubsub").since("2.8.0").summary("Inspects subscriptions."));
        table.add(query("channels", call -> listNames(call, SubscriptionKind.CHANNEL))
                .since("2.8.0")
                .syntax("[pattern:pattern]")
                .summary("Lists the channels that have a subscriber."));
        table.add(query("numsub", call -> countSubscribers(call, SubscriptionKind.CHANNEL))
                .since("2.8.0")
                .syntax("[channel [channel ...]]")
                .summary("Counts the subscribers of each channel, patterns aside."));
        table.add(query(
                        "numpat",
                        call -> call.reply()
                                .integer(pubSub.names(SubscriptionKind.PATTERN).size()))
                .arity(2)
                .since("2.8.0")
                .summary("Counts the different patterns that have a subscriber."));
        table.add(query("shardchannels", call -> listNames(call, SubscriptionKind.SHARD_CHANNEL))
                .since("7.0.0")
                .syntax("[pattern:pattern]")
                .summary("Lists the shard channels that have a subscriber."));
        table.add(query("shardnumsub", call -> countSubscribers(call, SubscriptionKind.SHARD_CHANNEL))
                .since("7.0.0")
                .syntax("[shardchannel [shardchannel ...]]")
                .summary("Counts the subscribers of each shard channel."));
        table.add(CommandTable.help("pubsub").since("6.2.0"));
    }

    private static Declaration query(String name, Command.Handler handler) {
        return command("pubsub|" + name, handler).arity(-2).flags(Flag.PUBSUB, LOADING, STALE);
    }

    private void published(Call call, long copies, boolean toShard) {
        PubSub.Relay relay = pubSub.relay();
        if (relay == null) {
            call.propagateTo(Journal.Target.REPLICAS);
        } else {
            relay.pass(call.arg(1), call.arg(2), toShard);
        }
        call.reply().integer(copies);
    }

    private void listNames(Call call, SubscriptionKind kind) {
        call.requireAtMost(3);
        List<Slice> names = pubSub.names(kind).stream()
                .filter(name -> call.count() == 2 || Glob.matches(call.arg(2), name))
                .toList();
        call.reply().array(names.size());
        names.forEach(call.reply()::bulk);
    }

    private void countSubscribers(Call call, SubscriptionKind kind) {
        call.reply().array(2L * (call.count() - 2));
        for (int i = 2; i < call.count(); i++) {
            call.reply().bulk(call.arg(i));
            call.reply().integer(pubSub.subscriberCount(kind, call.arg(i)));
        }
    }
}
