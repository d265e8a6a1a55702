package dev.tazza.command.support;

import dev.tazza.bytes.Slice;
import dev.tazza.resp.ReplyWriter;

/** An array of names that may each have a partner, such as a score. RESP3 nests each pair, and RESP2 does not. */
public final class Pairs {
    private Pairs() {}

    public static void begin(ReplyWriter reply, long names, boolean withPartners) {
        reply.array(withPartners && !reply.isResp3() ? 2 * names : names);
    }

    /** The caller goes on with the partner, if there is one. */
    public static void name(ReplyWriter reply, Slice name, boolean withPartner) {
        if (withPartner && reply.isResp3()) {
            reply.array(2);
        }
        reply.bulk(name);
    }
}
