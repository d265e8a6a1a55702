package dev.tazza.engine;

import dev.tazza.bytes.Slice;
import dev.tazza.resp.ReplyWriter;

/** A command being written for the AOF and the replicas. It costs nothing while there are none. */
public final class Effect {
    private final Journal journal;
    private final ReplyWriter words = new ReplyWriter();
    private boolean wanted;
    private int targets;
    private int database;
    private int count;

    Effect(Journal journal) {
        this.journal = journal;
    }

    Effect begin(int databaseIndex, String name, int targetBits) {
        words.clear();
        targets = targetBits;
        wanted = targets != 0;
        database = databaseIndex;
        count = 0;
        return add(name);
    }

    public Effect add(Slice word) {
        if (wanted) {
            words.bulk(word);
            count++;
        }
        return this;
    }

    public Effect add(String word) {
        return wanted ? add(Slice.of(word)) : this;
    }

    public Effect add(long number) {
        if (wanted) {
            words.bulk(number);
            count++;
        }
        return this;
    }

    /** Adds the arguments of {@code call} from {@code from} up to, and without, {@code to}. */
    public Effect add(Call call, int from, int to) {
        for (int i = from; wanted && i < to; i++) {
            add(call.arg(i));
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
}
