package dev.tazza.engine;

import static java.util.Objects.requireNonNull;

import dev.tazza.resp.CommandError;
import dev.tazza.resp.ReplyWriter;
import java.util.Comparator;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The clients whose commands are blocked, and when each is due to time out. */
public final class BlockedClients {
    public static final long NO_DEADLINE = Long.MAX_VALUE;

    /** One client's wait. */
    static final class Ticket {
        private final Client client;
        private final Command command;
        private final BlockedState reason;
        private final long deadlineMillis;
        /** True while the command is being tried again and has not yet asked to go on waiting. */
        boolean retrying;

        private Ticket(Client client, Command command, BlockedState reason, long deadlineMillis) {
            this.client = client;
            this.command = command;
            this.reason = reason;
            this.deadlineMillis = deadlineMillis;
        }

        BlockedState reason() {
            return reason;
        }
    }

    private final Clients clients;
    private final CommandRunner runner;
    private final Gates gates;
    private final NavigableSet<Ticket> byDeadline =
            new TreeSet<>(Comparator.<Ticket>comparingLong(ticket -> ticket.deadlineMillis)
                    .thenComparingLong(ticket -> ticket.client.id()));
    private int count;

    public BlockedClients(Clients clients, CommandRunner runner, Gates gates) {
        this.clients = clients;
        this.runner = runner;
        this.gates = gates;
    }

    public int count() {
        return count;
    }

    public int countWithDeadline() {
        return byDeadline.size();
    }

    /** Blocks a call that {@link Call#mayBlock() may block} and has not replied. Its client's later requests wait. */
    public void suspend(Call call, long deadlineMillis, BlockedState reason) {
        Ticket ticket = new Ticket(call.client(), call.command(), reason, deadlineMillis);
        call.client().blockedState = ticket;
        count++;
        if (deadlineMillis != NO_DEADLINE) {
            byDeadline.add(ticket);
        }
    }

    /** Ends a wait with the reply that {@code answer} writes. */
    public void finish(Client client, Consumer<ReplyWriter> answer) {
        end(client, answer, null);
    }

    public void timeOut(Client client) {
        finish(client, requireNonNull(client.blockedState())::timeOut);
    }

    public void fail(Client client, CommandError error) {
        end(client, reply -> reply.error(error.reply()), error);
    }

    /**
     * Runs a blocked command again, through every gate. The wait ends unless the handler has it {@link #keepWaiting go
     * on}. Returns false if a gate has put the command off; it then goes on waiting as if it had not been tried.
     */
    boolean retry(Client client) {
        Ticket ticket = requireNonNull(client.blockedState);
        Call call = runner.requestCall();
        call.load(client, requireNonNull(client.requests.first()), client.requests.next);
        ticket.retrying = true;
        runner.request(call, ticket.command, gates);
        if (client.postponed) {
            clients.cancelPostponement(client);
            ticket.retrying = false;
            return false;
        }
        if (ticket.retrying) {
            resume(client);
        }
        return true;
    }

    void keepWaiting(Client client) {
        requireNonNull(client.blockedState).retrying = false;
    }

    public long nextDeadlineMillis() {
        return byDeadline.isEmpty() ? NO_DEADLINE : byDeadline.first().deadlineMillis;
    }

    public void timeOutDue(long nowMillis) {
        while (nextDeadlineMillis() < nowMillis) {
            timeOut(byDeadline.first().client);
        }
    }

    /** Forgets the client's wait, if it has one. */
    public void cancel(Client client) {
        Ticket ticket = client.blockedState;
        if (ticket != null) {
            client.blockedState = null;
            count--;
            byDeadline.remove(ticket);
            ticket.reason.ended();
        }
    }

    private void end(Client client, Consumer<ReplyWriter> answer, @Nullable CommandError error) {
        Ticket ticket = requireNonNull(client.blockedState);
        if (!client.isMuted()) {
            answer.accept(client.reply);
        }
        client.advanceReplyMode();
        runner.countFinished(client, ticket.command, error);
        resume(client);
    }

    private void resume(Client client) {
        cancel(client);
        client.requests.next++;
        client.lastActiveMillis = client.db().nowMillis();
        clients.flushSoon(client);
        clients.wake(client);
    }
}
