package dev.tazza.engine.tracking;

import dev.tazza.bytes.Slice;
import dev.tazza.engine.Client;
import dev.tazza.engine.ClientFlag;
import dev.tazza.engine.Clients;
import dev.tazza.resp.ReplyWriter;
import java.util.Collection;
import java.util.Collections;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** How one client wants to hear of changes to the keys that it caches. */
public final class Tracker implements Client.Attachment {
    public static final long NO_REDIRECT = 0;

    /** Which keys a client hears of. */
    public enum Mode {
        OFF,
        /** Those that it has read. */
        READS,
        /** Those that it has read straight after CLIENT CACHING YES. */
        OPT_IN,
        /** Those that it has read, except straight after CLIENT CACHING NO. */
        OPT_OUT,
        /** All that begin with one of its prefixes. */
        BROADCAST
    }

    private static final String CHANNEL = "__redis__:invalidate";

    final Client client;
    final NavigableSet<Slice> prefixes = new TreeSet<>();
    long prefixBytes;
    Mode mode = Mode.OFF;
    long redirect;
    boolean redirectBroken;
    boolean skipsOwnWrites;
    boolean exception;

    private final Tracking tracking;
    private final Clients clients;

    Tracker(Client client, Tracking tracking, Clients clients) {
        this.client = client;
        this.tracking = tracking;
        this.clients = clients;
    }

    public Mode mode() {
        return mode;
    }

    /** The id of the client that gets its messages; {@link #NO_REDIRECT} for itself, and -1 while tracking is off. */
    public long redirect() {
        return mode == Mode.OFF ? -1 : redirect;
    }

    /** Whether a message has been lost because that client was gone. */
    public boolean isRedirectBroken() {
        return redirectBroken;
    }

    public boolean skipsOwnWrites() {
        return skipsOwnWrites;
    }

    public NavigableSet<Slice> prefixes() {
        return Collections.unmodifiableNavigableSet(prefixes);
    }

    /** Makes the next command or transaction an exception to the rule of an opting mode. */
    public void makeException() {
        exception = true;
    }

    public boolean makesException() {
        return exception;
    }

    @Override
    public void reset() {
        tracking.stop(this);
    }

    @Override
    public long memoryBytes() {
        return prefixBytes;
    }

    boolean cachesCurrentRead() {
        return switch (mode) {
            case OFF, BROADCAST -> false;
            case READS -> true;
            case OPT_IN -> exception;
            case OPT_OUT -> !exception;
        };
    }

    /** Whether it wants to hear of a change that the client with this id made. */
    boolean wantsChangeBy(long author) {
        return !skipsOwnWrites || author != client.id();
    }

    void invalidate(Collection<Slice> keys) {
        ReplyWriter out = beginMessage();
        if (out != null) {
            out.array(keys.size());
            keys.forEach(out::bulk);
        }
    }

    void invalidateEverything() {
        ReplyWriter out = beginMessage();
        if (out != null) {
            out.nil();
        }
    }

    /** Writes all of a message but its keys. Returns null if there is no connection that can carry it. */
    private @Nullable ReplyWriter beginMessage() {
        Client receiver = redirect == NO_REDIRECT ? client : clients.find(redirect);
        if (receiver == null) {
            reportBrokenRedirect();
            return null;
        }
        boolean viaChannel = redirect != NO_REDIRECT && receiver.is(ClientFlag.SUBSCRIBED);
        if (receiver.isLeaving() || !(receiver.isResp3() || viaChannel)) {
            return null;
        }
        ReplyWriter out = receiver.outbox();
        if (out.isResp3()) {
            out.push(2);
            out.bulk("invalidate");
        } else {
            out.array(3);
            out.bulk("message");
            out.bulk(CHANNEL);
        }
        return out;
    }

    private void reportBrokenRedirect() {
        redirectBroken = true;
        if (client.isResp3() && !client.isLeaving()) {
            ReplyWriter out = client.outbox();
            out.push(2);
            out.bulk("tracking-redir-broken");
            out.integer(redirect);
        }
    }
}
