package dev.tazza.engine;

import dev.tazza.bytes.Slice;
import org.jspecify.annotations.Nullable;

/**
 * A command being written for the AOF and the replicas. It costs nothing while there are none. It never throws for
 * lack of memory, because its author may be half-way through a change; the journal then hears of a loss.
 */
public final class Effect {
    private final Journal journal;
    private final EffectBuffer words = new EffectBuffer();
    private @Nullable Call cause;
    private boolean wanted;
    private int targets;
    private int database;
    private int count;

    Effect(Journal journal) {
        this.journal = journal;
    }

    /** Large arguments of {@code call} will be borrowed, and not copied. */
    Effect begin(@Nullable Call call, int databaseIndex, String name, int targetBits) {
        words.clear();
        targets = targetBits;
        wanted = targets != 0;
        if (cause != call) {
            cause = call;
        }
        database = databaseIndex;
        count = 0;
        return add(name);
    }

    public Effect add(Slice word) {
        if (wanted) {
            try {
                if (word.length() >= EffectBuffer.LOAN_BYTES && cause != null && cause.holds(word)) {
                    words.copyOrBorrow(new Slice[] {new Slice().set(word)}, 0, 1);
                } else {
                    words.copy(word);
                }
                count++;
            } catch (OutOfMemoryError | ArithmeticException tooLarge) {
                lose();
            }
        }
        return this;
    }

    public Effect add(String word) {
        return wanted ? add(Slice.of(word)) : this;
    }

    public Effect add(long number) {
        if (wanted) {
            try {
                words.copy(number);
                count++;
            } catch (OutOfMemoryError | ArithmeticException tooLarge) {
                lose();
            }
        }
        return this;
    }

    /** Adds the arguments of {@code call} from {@code from} up to, and without, {@code to}. */
    public Effect add(Call call, int from, int to) {
        if (wanted && from < to) {
            try {
                words.copyOrBorrow(call.words(), from, to);
                count += to - from;
            } catch (OutOfMemoryError | ArithmeticException tooLarge) {
                lose();
            }
        }
        return this;
    }

    /** Must come before any key is looked up, because an expiry would begin an effect of its own. */
    public void end() {
        if (wanted) {
            journal.record(database, targets, count, words);
            words.clear();
        }
    }

    private void lose() {
        wanted = false;
        words.clear();
        journal.lose();
    }
}
