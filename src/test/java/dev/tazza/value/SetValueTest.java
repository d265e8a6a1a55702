package dev.tazza.value;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.Elements;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SetValueTest {
    private final ValueContext context = ValueContexts.seeded(4);
    private final SplittableRandom random = new SplittableRandom(4);

    @Test
    void behavesAsASetAcrossItsConversions() {
        Set<String> encodings = new HashSet<>();
        for (int round = 0; round < 200; round++) {
            context.limits().setMaxIntsetEntries.set(random.nextInt(30));
            context.limits().setMaxListpackEntries.set(random.nextInt(30));
            SetValue set = ValueType.SET.create(context);
            Set<String> model = new HashSet<>();
            for (int step = 0, integersOnly = random.nextInt(50); step < 100; step++) {
                change(
                        set,
                        model,
                        step < integersOnly ? Long.toString(Elements.integer(random)) : Elements.any(random));
                assertEquals(model.size(), set.size());
                assertEquals(model, membersOf(set));
                encodings.add(set.encodingName());
            }
            assertEquals(model, membersOf((SetValue) set.copy()));
        }
        assertEquals(Set.of("intset", "listpack", "hashtable"), encodings);
    }

    @Test
    void aTableThatEmptiesKeepsTheRestAndGivesBackItsMemory() {
        SetValue set = ValueType.SET.create(context);
        Set<String> model = new HashSet<>();
        for (int i = 0; i < 40_000; i++) {
            model.add("member:" + i);
            set.add(Slice.of("member:" + i));
        }
        long fullBytes = set.slot().structure().memoryBytes();
        assertTrue(fullBytes < 40_000 * 48);
        while (set.size() > 200) {
            Slice member = set.randomMember();
            assertTrue(model.remove(member.toString()));
            assertTrue(set.remove(member));
        }
        assertEquals(model, membersOf(set));
        assertTrue(set.slot().structure().memoryBytes() < fullBytes / 20);
    }

    @Test
    void drawsEveryMemberAboutAsOften() {
        for (String prefix : List.of("", "short", "long".repeat(20))) {
            SetValue set = ValueType.SET.create(context);
            IntStream.range(0, 50).forEach(i -> set.add(Slice.of(prefix + i)));
            Map<String, Integer> draws = new HashMap<>();
            for (int i = 0; i < 50_000; i++) {
                draws.merge(set.randomMember().toString(), 1, Integer::sum);
            }
            assertEquals(50, draws.size());
            draws.values().forEach(count -> assertEquals(1000.0, count.doubleValue(), 150.0, set.encodingName()));
        }
    }

    private void change(SetValue set, Set<String> model, String member) {
        assertEquals(model.contains(member), set.contains(Slice.of(member)));
        switch (random.nextInt(12)) {
            case 0, 1 -> assertEquals(model.remove(member), set.remove(Slice.of(member)));
            case 2 -> set.packIfSmall();
            case 3 -> set.expect(random.nextInt(8), Slice.of(member));
            default -> assertEquals(model.add(member), set.add(Slice.of(member)));
        }
    }

    private static Set<String> membersOf(SetValue set) {
        Set<String> members = new HashSet<>();
        long cursor = 0;
        do {
            cursor = set.scan(cursor, member -> assertTrue(members.add(member.toString())));
        } while (cursor != 0);
        return members;
    }
}
