package dev.tazza.console;

import dev.tazza.console.access.Refusal;
import dev.tazza.engine.Scheduler;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Gives the console's queries the executor in turn, one step in each cycle, so that many cost clients no more than one. */
final class QueryQueue {
    /** More are refused. */
    static final int MAX_WAITING = 64;

    private static final class Waiting {
        final Supplier<Query> opening;
        final CompletableFuture<Object> answer = new CompletableFuture<>();

        @Nullable
        Query query;

        Waiting(Supplier<Query> opening) {
            this.opening = opening;
        }
    }

    private final Scheduler scheduler;
    private final long stepNanos;
    private final Scheduler.Job job = this::runStep;
    private final Semaphore places = new Semaphore(MAX_WAITING);

    /** Only the executor touches it. */
    private final Queue<Waiting> waiting = new ArrayDeque<>();

    QueryQueue(Scheduler scheduler, long stepNanos) {
        this.scheduler = scheduler;
        this.stepNanos = stepNanos;
    }

    /** Any thread may ask. {@code opening} runs on the executor. Whoever completes the future ends the query. */
    CompletableFuture<Object> ask(Supplier<Query> opening) {
        if (!places.tryAcquire()) {
            throw Refusal.unavailable("The console has too many requests waiting for the server.");
        }
        Waiting asked = new Waiting(opening);
        scheduler.post(() -> {
            waiting.add(asked);
            scheduler.hurry(job);
        });
        return asked.answer;
    }

    private boolean runStep(long deadlineNanos) {
        Waiting next = waiting.remove();
        try {
            if (!next.answer.isDone()) {
                advance(next, System.nanoTime() + Math.min(stepNanos, deadlineNanos - System.nanoTime()));
            }
        } catch (RuntimeException | OutOfMemoryError e) {
            next.answer.completeExceptionally(e);
        }
        if (next.answer.isDone()) {
            places.release();
        } else {
            waiting.add(next);
        }
        return !waiting.isEmpty();
    }

    private static void advance(Waiting asked, long deadlineNanos) {
        if (asked.query == null) {
            asked.query = asked.opening.get();
        }
        Object answer = asked.query.step(deadlineNanos);
        if (answer != null) {
            asked.answer.complete(answer);
        }
    }
}
