package dev.tazza.command.pubsub;

import static dev.tazza.testing.Cli.list;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.tazza.testing.Cli;
import dev.tazza.testing.Reply;
import dev.tazza.testing.ServerTest;
import dev.tazza.testing.TestServer;
import java.util.List;

class PubSubTest {
    @ServerTest
    void eachProtocolGetsItsOwnFrame(Cli old, Cli modern, Cli publisher) {
        modern.run("HELLO 3", "SUBSCRIBE news");
        old.expect("SUBSCRIBE news", list("subscribe", "news", 1));
        for (String payload : List.of("", "a\r\n\0b", "x".repeat(100_000))) {
            assertEquals(2, publisher.call("PUBLISH news", payload).integer());
            Reply array = old.read();
            Reply push = modern.read();
            assertEquals(list('*', list("message", "news", payload)), list(array.type(), array.plain()));
            assertEquals(list('>', list("message", "news", payload)), list(push.type(), push.plain()));
        }
    }

    @ServerTest
    void everyMatchingSubscriptionGetsACopy(Cli cli, Cli publisher) {
        cli.run("SUBSCRIBE a.1");
        cli.expect("PSUBSCRIBE a.*", list("psubscribe", "a.*", 2));
        cli.expect("PSUBSCRIBE a.*", list("psubscribe", "a.*", 2));
        publisher.expect("PUBLISH b.1 no", 0);
        publisher.expect("PUBLISH a.1 yes", 2);
        cli.expectNext(list("message", "a.1", "yes"));
        cli.expectNext(list("pmessage", "a.*", "a.1", "yes"));
    }

    @ServerTest
    void shardChannelsAreApart(Cli cli, Cli publisher) {
        cli.run("PSUBSCRIBE *");
        cli.expect("SSUBSCRIBE c", list("ssubscribe", "c", 1));
        publisher.expect("SPUBLISH c m", 1);
        cli.expectNext(list("smessage", "c", "m"));
        publisher.expect("PUBSUB CHANNELS", list());
        publisher.expect("PUBSUB SHARDCHANNELS", list("c"));
        publisher.expect("PUBSUB SHARDNUMSUB c d", list("c", 1, "d", 0));
        cli.expect("SUNSUBSCRIBE", list("sunsubscribe", "c", 0));
    }

    @ServerTest
    void aResp2SubscriberIsRestrictedUntilItLeaves(Cli cli) {
        cli.run("SUBSCRIBE a", "SUBSCRIBE b");
        cli.expectError("GET k", "ERR Can't execute 'get': only (P|S)SUBSCRIBE");
        cli.expect("PING", list("pong", ""));
        cli.expect("UNSUBSCRIBE", list("unsubscribe", "a", 1));
        cli.expectNext(list("unsubscribe", "b", 0));
        cli.expect("UNSUBSCRIBE", list("unsubscribe", null, 0));
        cli.expect("GET k", null);
    }

    @ServerTest
    void aMessageNeverLandsInsideAReply(Cli cli) {
        cli.run("HELLO 3", "SUBSCRIBE c", "MULTI", "PUBLISH c one", "PING");
        cli.expect("EXEC", list(1, "PONG"));
        cli.expectNext(list("message", "c", "one"));
    }

    @ServerTest
    void messagesReachAClientThatWantsNoReplies(Cli cli, Cli publisher) {
        cli.run("HELLO 3");
        cli.send("CLIENT REPLY OFF");
        cli.expect("SUBSCRIBE c", list("subscribe", "c", 1));
        publisher.expect("PUBLISH c m", 1);
        cli.expectNext(list("message", "c", "m"));
    }

    @ServerTest
    void subscriptionsEndWithResetAndWithTheConnection(Cli one, Cli two, Cli admin) {
        one.run("SUBSCRIBE ab", "PSUBSCRIBE p*");
        two.run("SUBSCRIBE ab", "SUBSCRIBE cd", "PSUBSCRIBE p*");
        admin.expect("PUBSUB NUMSUB ab cd", list("ab", 2, "cd", 1));
        admin.expect("PUBSUB CHANNELS c*", list("cd"));
        admin.expect("PUBSUB NUMPAT", 1);
        assertEquals("2", admin.info("pubsub_clients"));
        one.expect("RESET", "RESET");
        two.close();
        admin.awaitInfo("pubsub_clients", 0);
        admin.expect("PUBSUB CHANNELS", list());
        admin.expect("PUBSUB NUMPAT", 0);
    }

    @ServerTest("notify-keyspace-events KEAnm")
    void notificationsGoToBothChannels(Cli listener, Cli cli) {
        listener.run("PSUBSCRIBE *");
        cli.run("SELECT 3", "GET k", "SET k v", "DEL k");
        for (String event : List.of("keymiss", "new", "set", "del")) {
            listener.expectNext(list("pmessage", "*", "__keyspace@3__:k", event));
            listener.expectNext(list("pmessage", "*", "__keyevent@3__:" + event, "k"));
        }
    }

    @ServerTest
    void classesOfNotificationSwitchLive(TestServer server, Cli listener, Cli cli) {
        listener.run("PSUBSCRIBE *");
        cli.run("SET unheard v", "CONFIG SET notify-keyspace-events Ex", "SET k v", "PEXPIRE k 10");
        server.advanceMillis(11);
        listener.expectNext(list("pmessage", "*", "__keyevent@0__:expired", "k"));
        cli.run("CONFIG SET notify-keyspace-events A", "SET unheard v");
        listener.expect("PING", list("pong", ""));
    }
}
