package dev.tazza.engine;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.bytes.SipHash;
import dev.tazza.bytes.Slice;
import dev.tazza.config.Settings;
import dev.tazza.encoding.Sds;
import dev.tazza.keyspace.Database;
import dev.tazza.keyspace.Keyspace;
import dev.tazza.testing.Reply;
import dev.tazza.value.StringValue;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class JournalTest {
    private final Keyspace keyspace = new Keyspace(new Settings(), new SplittableRandom(1), new SipHash(1, 2));
    private final Journal journal = new Journal(keyspace);
    private final Sds stream = new Sds();
    private int losses;
    private boolean memoryIsShort;

    @BeforeEach
    void connect() {
        journal.connect(Journal.Target.AOF, new Journal.Sink() {
            @Override
            public void append(Slice bytes) {
                if (memoryIsShort) {
                    throw new OutOfMemoryError("This fault is the test's own");
                }
                stream.append(bytes);
            }

            @Override
            public long endUnit() {
                return stream.length();
            }

            @Override
            public void lose() {
                losses++;
            }
        });
    }

    @Test
    void wrapsOnlyAUnitOfSeveralEffectsAndSelectsOnlyOnAChange() throws IOException {
        effect(0, "a");
        journal.commit();
        effect(0, "b");
        effect(3, "c");
        journal.commit();
        assertEquals(List.of("SELECT", "a", "MULTI", "b", "SELECT", "c", "EXEC"), commands());
    }

    @Test
    void aHugeUnitGoesOutInPartsAndIsStillOneTransaction() throws IOException {
        IntStream.range(0, 30).forEach(i -> effect(0, "big"));
        assertTrue(stream.length() > 0);
        journal.commit();
        effect(0, "after");
        journal.commit();
        List<String> expected = new ArrayList<>(List.of("MULTI", "SELECT", "EXEC", "after"));
        expected.addAll(2, Collections.nCopies(30, "big"));
        assertEquals(expected, commands());
    }

    @Test
    void anEffectThatDoesNotFitIsReportedAndNoPartOfItIsSent() throws IOException {
        effect(0, "before");
        memoryIsShort = true;
        effect(0, "huge");
        memoryIsShort = false;
        assertEquals(1, losses);
        assertEquals(List.of(), commands());
        journal.commit();

        stream.resize(0);
        effect(0, "after");
        journal.commit();
        assertEquals(List.of("SELECT", "after"), commands());
    }

    @Test
    void anExpiryIsSentAlthoughAScriptHoldsItsOwnEffectsBack() throws IOException {
        Database db = keyspace.database(0);
        StringValue value = db.putString(Slice.of("k"), Slice.of("v"));
        db.expireAt(value, 1);
        db.loaded(value);
        keyspace.advanceTo(2);

        journal.allow();
        assertNull(db.read(Slice.of("k")));
        effect(0, "held");
        journal.commit();
        assertEquals(List.of("SELECT", "DEL"), commands());
    }

    private void effect(int database, String name) {
        journal.begin(keyspace.database(database), name)
                .add("x".repeat(100_000))
                .end();
    }

    private List<String> commands() throws IOException {
        List<String> names = new ArrayList<>();
        for (InputStream in = new ByteArrayInputStream(stream.array(), 0, stream.length()); in.available() > 0; ) {
            names.add(Reply.read(in).item(0).text());
        }
        return names;
    }
}
