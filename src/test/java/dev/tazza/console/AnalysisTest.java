package dev.tazza.console;

import static dev.tazza.console.Visitor.each;
import static dev.tazza.console.Visitor.items;
import static dev.tazza.console.Visitor.number;
import static dev.tazza.console.Visitor.text;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import dev.tazza.acl.Users;
import dev.tazza.bytes.Slice;
import dev.tazza.config.Settings;
import dev.tazza.console.access.Refusal;
import dev.tazza.console.access.Viewer;
import dev.tazza.console.memory.Analyses;
import dev.tazza.console.memory.Analysis;
import dev.tazza.engine.Scheduler;
import dev.tazza.engine.access.TableCatalog;
import dev.tazza.keyspace.Database;
import dev.tazza.wiring.Core;
import dev.tazza.wiring.Features;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class AnalysisTest {
    @Test
    void aReportAddsUpByPrefixAndNamesTheLargestKeys() {
        try (Visitor visitor = new Visitor()) {
            visitor.repeat(1000, "'SET', 'session:' .. i, 'x', 'EX', 100");
            visitor.repeat(30, "'HSET', 'user:' .. i .. ':cart', 'f', string.rep('x', 100 * i)");
            JsonObject report = visitor.analyze();
            assertEquals(List.of("user:*:cart", "session:*"), each(report, "root.children", "name"));
            assertEquals(List.of("30", "1000"), each(report, "root.children", "keys"));
            assertEquals(List.of("0", "1000"), each(report, "root.children", "expiring"));
            assertEquals(List.of("hashtable", "embstr"), each(report, "root.kinds", "encoding"));
            long bytes = visitor.search("", "").stream()
                    .mapToLong(key -> visitor.cli.call("MEMORY USAGE " + key).integer())
                    .sum();
            assertEquals(bytes, number(report, "root.bytes"));
            assertEquals(25, items(report, "largest").size());
            assertEquals("user:30:cart", text(report, "largest.0.key.text"));
        }
    }

    @Test
    void adviceHasTheFiguresThatFollowingItBearsOut() {
        try (Visitor visitor = new Visitor()) {
            visitor.repeat(41, "'HSET', 'bio:' .. i, 'a', 1, 'b', string.rep('x', 64 + i)");
            visitor.repeat(2, "'SADD', 'long', string.rep('x', 70 + i)");
            visitor.repeat(200, "'ZADD', 'ranks', i, i");
            visitor.cli.run("SET log " + "x".repeat(20_000), "APPEND log x");
            visitor.repeat(1000, "'RPUSH', 'queue', string.rep('x', 100)");
            visitor.cli.run("HSET shrunk a 1 b " + "x".repeat(100), "HDEL shrunk b");
            Map<String, JsonElement> findings = findings(visitor);
            assertEquals(
                    "FEW_TOO_MANY LONG_ENTRIES ONE_LONG_ENTRY SHRUNK SPARE_ROOM UNCOMPRESSED",
                    findings.keySet().stream().sorted().collect(Collectors.joining(" ")));
            JsonElement oneLong = findings.get("ONE_LONG_ENTRY");
            assertEquals(41, number(oneLong, "keys"));
            assertEquals(105, number(oneLong, "needed"));

            JsonElement ranks = findings.get("FEW_TOO_MANY");
            for (JsonElement advice : List.of(oneLong, ranks)) {
                visitor.cli.run("CONFIG SET " + text(advice, "setting") + " " + text(advice, "needed"));
            }
            visitor.cli.run("DEBUG RELOAD");
            visitor.cli.expect("OBJECT ENCODING bio:41", "listpack");
            long saved = number(ranks, "bytes")
                    - visitor.cli.call("MEMORY USAGE ranks").integer();
            // Cells come in sizes.
            assertEquals((double) saved, (double) number(ranks, "savingBytes"), saved * 0.25);

            visitor.server.advanceMillis(Duration.ofDays(8).toMillis());
            visitor.cli.run("DEL long ranks log queue shrunk", "HGET bio:1 a");
            assertEquals(40, number(findings(visitor).get("IDLE"), "keys"));
        }
    }

    @Test
    void anAnalysisAdvancesInSlicesUntilItIsCancelledOrItsDataGoes() {
        Core core = new Core(new Settings(), InstantSource.system());
        Features.install(core);
        Database db = core.keyspace.database(0);
        for (int i = 0; i < 1000; i++) {
            db.loaded(db.putString(Slice.of("key:" + i), Slice.of("x")));
            core.keyspace.releaseValues();
        }
        Viewer viewer =
                new Viewer(new Users(new TableCatalog(core.table), core.settings.security).defaultUser(), core.table);
        Scheduler scheduler = new Scheduler();
        Analyses analyses = new Analyses(core.keyspace, scheduler, Runnable::run, 0);

        analyses.start(viewer, db);
        while (analyses.status(viewer, db).keys() == 0) {
            scheduler.runSlice();
        }
        assertThrows(Refusal.class, () -> analyses.start(viewer, core.keyspace.database(1)));
        analyses.cancel(viewer, db);
        drain(scheduler);
        Analysis.Status cancelled = analyses.status(viewer, db);
        assertEquals("cancelled", cancelled.state());
        assertTrue(cancelled.keys() < 100);
        assertEquals(cancelled.keys() / 1000.0, cancelled.progress());

        analyses.start(viewer, db);
        db.flush();
        drain(scheduler);
        assertEquals("interrupted", analyses.status(viewer, db).state());
    }

    private static void drain(Scheduler scheduler) {
        while (scheduler.hasWork()) {
            scheduler.runSlice();
        }
    }

    private static Map<String, JsonElement> findings(Visitor visitor) {
        return items(visitor.analyze(), "findings").stream()
                .collect(Collectors.toMap(finding -> text(finding, "cause"), finding -> finding));
    }
}
