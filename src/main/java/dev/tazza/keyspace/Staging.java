package dev.tazza.keyspace;

import dev.tazza.config.Settings;
import java.util.SplittableRandom;

/** A keyspace apart from the live one, so that a load that fails half-way has changed nothing. */
public final class Staging {
    private Staging() {}

    /** An empty keyspace whose tables can later move into {@code live}. Until then another thread may fill it. */
    public static Keyspace beside(Keyspace live, Settings settings) {
        Keyspace staged = new Keyspace(
                settings,
                new SplittableRandom(live.context().random().nextLong()),
                live.context().hasher());
        staged.advanceTo(live.nowMillis());
        return staged;
    }

    /** Replaces every database of {@code live}, as a flush would, with that of {@code staged}, which is then spent. */
    public static void moveInto(Keyspace live, Keyspace staged) {
        staged.releaseValues();
        for (Database db : live.databases()) {
            db.replaceTable(staged.database(db.index()).table());
        }
        live.noteElement(staged.longestElementBytes());
        // A walk that is under way keeps its own mark for the tables that it holds, none of which is live any more.
        live.currentMark = staged.currentMark;
    }
}
