package dev.tazza.engine.tracking;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.tazza.bytes.Slice;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;

class ReadTableTest {
    @Test
    void keepsEveryReaderThatIsStillPresent() {
        Random random = new Random(7);
        Set<Long> departed = new HashSet<>();
        ReadTable table = new ReadTable(id -> !departed.contains(id));
        Map<Slice, Set<Long>> model = new LinkedHashMap<>();
        for (int step = 0; step < 50_000; step++) {
            Slice key = Slice.of(random.nextInt(20));
            long reader = step / 100L + random.nextInt(60);
            if (random.nextInt(300) == 0) {
                departed.add(reader);
            } else if (random.nextInt(40) == 0) {
                List<Long> readers = new ArrayList<>();
                Optional.ofNullable(table.remove(key)).ifPresent(found -> found.forEach(readers::add));
                Set<Long> expected = Objects.requireNonNullElseGet(model.remove(key), TreeSet::new);
                readers.removeAll(departed);
                expected.removeAll(departed);
                assertEquals(List.copyOf(expected), readers, "step " + step);
            } else {
                table.add(key, reader);
                model.computeIfAbsent(key, none -> new TreeSet<>()).add(reader);
                assertEquals(model.keySet().iterator().next(), table.oldestKey());
            }
            assertEquals(model.size(), table.keyCount());
        }
        model.keySet().forEach(table::remove);
        assertEquals(0, table.readCount());
        assertEquals(0, table.memoryBytes());
    }

    @Test
    void readersThatComeAndGoDoNotPileUp() {
        ReadTable table = new ReadTable(id -> false);
        for (long reader = 1; reader <= 1000; reader++) {
            table.add(Slice.of("popular"), reader);
        }
        assertEquals(1, table.readCount());
    }
}
