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
        reply.map(3 + fieldCount(selectors.get(0)));
        reply.bulk("flags");
        reply.set(rules.flags().size());
        rules.flags().forEach(reply::bulk);
        reply.bulk("passwords");
        reply.bulks(rules.passwordHashes());
        selector(reply, selectors.get(0));
        reply.bulk("selectors");
        reply.array(selectors.size() - 1);
        for (Selector selector : selectors.subList(1, selectors.size())) {
            reply.map(fieldCount(selector));
            selector(reply, selector);
        }
    }

    static void denial(ReplyWriter reply, DenialLog.Entry entry, long nowMillis) {
        DenialLog.Denial denial = entry.denial();
        reply.map(10);
        reply.field("count", entry.count());
        reply.field("reason", denial.reason().name().toLowerCase(Locale.ROOT).replace('_', '-'));
        reply.field("context", denial.context());
        reply.field("object", denial.object());
        reply.field("username", denial.username());
        reply.bulk("age-seconds");
        reply.real((nowMillis - entry.updatedMillis()) / 1000.0);
        reply.field("client-info", entry.client());
        reply.field("entry-id", entry.id());
        reply.field("timestamp-created", entry.createdMillis());
        reply.field("timestamp-last-updated", entry.updatedMillis());
    }

    private static void selector(ReplyWriter reply, Selector selector) {
        reply.field("commands", selector.describeCommands());
        reply.field("keys", selector.describeKeys());
        reply.field("channels", selector.describeChannels());
        if (!selector.databases().all()) {
            reply.field("databases", selector.databases().describe());
        }
    }

    /** Redis has no rules for databases, so a selector that has none looks as it does there. */
    private static int fieldCount(Selector selector) {
        return selector.databases().all() ? 3 : 4;
    }
}
