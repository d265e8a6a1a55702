package dev.tazza.engine;

/**
 * Keeps a gate, a listener or an observer in place only while something needs it. It is taken away at the first tick
 * that finds it unused, so that a stream of short uses does not pay for putting it back each time.
 */
public final class OnDemand {
    private final Runnable engage;
    private final Runnable disengage;
    private int users;
    private boolean engaged;

    public OnDemand(Scheduler scheduler, Runnable engage, Runnable disengage) {
        this.engage = engage;
        this.disengage = disengage;
        scheduler.everyTick(this::disengageIfUnused);
    }

    /** For a gate alone. It must let everything through while nothing needs it. */
    public static OnDemand gate(Scheduler scheduler, Gates gates, Gates.Stage stage, Gate gate) {
        return new OnDemand(scheduler, () -> gates.raise(stage, gate), () -> gates.lower(stage));
    }

    public void acquire() {
        users++;
        if (!engaged) {
            engaged = true;
            engage.run();
        }
    }

    public void release() {
        users--;
    }

    public int users() {
        return users;
    }

    private void disengageIfUnused() {
        if (engaged && users == 0) {
            engaged = false;
            disengage.run();
        }
    }
}
