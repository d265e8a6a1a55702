package dev.tazza.command.acl;

import dev.tazza.acl.DenialLog;
import dev.tazza.acl.Rules;
import dev.tazza.acl.Selector;
import dev.tazza.resp.ReplyWriter;
import java.util.List;
import java.util.Locale;

/** The replies of ACL GETUSER and ACL LOG. */
final class AclReplies {
    private AclReplies() {}

    static void user(ReplyWriter reply, Rules rules) {
        List<Selector> selectors = rules.selectors();
        reply.map(6);
        reply.bulk("flags");
        reply.set(rules.flags().size());
        rules.flags().forEach(reply::bulk);
        reply.bulk("passwords");
        reply.bulks(rules.passwordHashes());
        selector(reply, selectors.get(0));
        reply.bulk("selectors");
        reply.array(selectors.size() - 1);
        for (Selector selector : selectors.subList(1, selectors.size())) {
            reply.map(3);
            selector(reply, selector);
        }
    }

    static void denial(ReplyWriter reply, DenialLog.Entry entry, long nowMillis) {
        DenialLog.Denial denial = entry.denial();
        reply.map(10);
        field(reply, "count", entry.count());
        field(reply, "reason", denial.reason().name().toLowerCase(Locale.ROOT));
        field(reply, "context", denial.context());
        field(reply, "object", denial.object());
        field(reply, "username", denial.username());
        reply.bulk("age-seconds");
        reply.real((nowMillis - entry.updatedMillis()) / 1000.0);
        field(reply, "client-info", entry.client());
        field(reply, "entry-id", entry.id());
        field(reply, "timestamp-created", entry.createdMillis());
        field(reply, "timestamp-last-updated", entry.updatedMillis());
    }

    private static void selector(ReplyWriter reply, Selector selector) {
        field(reply, "commands", selector.describeCommands());
        field(reply, "keys", selector.describeKeys());
        field(reply, "channels", selector.describeChannels());
    }

    private static void field(ReplyWriter reply, String name, String value) {
        reply.bulk(name);
        reply.bulk(value);
    }

    private static void field(ReplyWriter reply, String name, long value) {
        reply.bulk(name);
        reply.integer(value);
    }
}
