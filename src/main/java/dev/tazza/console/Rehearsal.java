package dev.tazza.console;

import dev.tazza.acl.Users;
import dev.tazza.bytes.SipHash;
import dev.tazza.bytes.Slice;
import dev.tazza.config.Settings;
import dev.tazza.console.access.Viewer;
import dev.tazza.console.keys.KeyPage;
import dev.tazza.console.keys.KeyRow;
import dev.tazza.console.keys.KeySearch;
import dev.tazza.console.memory.Analyses;
import dev.tazza.encoding.hash.Field;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Scheduler;
import dev.tazza.engine.access.TableCatalog;
import dev.tazza.keyspace.Database;
import dev.tazza.keyspace.Keyspace;
import dev.tazza.value.HashValue;
import dev.tazza.value.ValueType;
import java.util.SplittableRandom;

/**
 * Runs the console's queries once on keys of their own. The first run of any code loads and links it, which takes tens of
 * milliseconds. Done on the console's thread, that keeps no client waiting.
 */
final class Rehearsal {
    private static final int KEYS = 50;

    private Rehearsal() {}

    /** {@code table} is only read, and does not change once the server is up. */
    static void run(CommandTable table) {
        Settings settings = new Settings();
        Keyspace keyspace = new Keyspace(settings, new SplittableRandom(), new SipHash(0, 0));
        Database db = keyspace.database(0);
        Viewer viewer = new Viewer(new Users(new TableCatalog(table), settings.security).defaultUser(), table);
        if (!viewer.may("scan")
                || !viewer.may("type")
                || !KeyRow.STORAGE_COMMANDS.stream().allMatch(viewer::may)) {
            return;
        }
        for (int i = 0; i < KEYS; i++) {
            HashValue hash = db.writeOrCreate(Slice.of("hash:" + i), ValueType.HASH);
            hash.put(Slice.of("field"), Slice.of("x".repeat(2 * i)), Field.NO_EXPIRY);
            db.loaded(hash);
            keyspace.releaseValues();
        }
        Scheduler scheduler = new Scheduler();
        Analyses analyses = new Analyses(keyspace, scheduler, Runnable::run, 0);
        QueryQueue queries = new QueryQueue(scheduler, 0);
        analyses.start(viewer, db);
        KeySearch search = new KeySearch(keyspace, db, viewer, new KeySearch.Filter(Slice.of("h*"), ""), 0, 1);
        var unusedKeys = queries.ask(() -> search::step);
        var unusedPage = queries.ask(() -> Query.answered(KeyPage.of(keyspace, db, viewer, Slice.of("hash:0"), "")));
        while (scheduler.hasWork()) {
            scheduler.runPosted();
            scheduler.runSlice();
        }
        analyses.status(viewer, db);
    }
}
