package dev.tazza.encoding;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.bytes.Slice;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ListpackTest {
    private final Sds bytes = new Sds();
    private final Listpack listpack = new Listpack(bytes);
    private final SplittableRandom random = new SplittableRandom(2);

    @BeforeEach
    void startEmpty() {
        listpack.clear();
    }

    @Test
    void laysOutTheDocumentedExample() {
        listpack.append(Slice.of("hi"));
        listpack.append(Slice.of("5"));
        assertEquals("0d0000000200826869030501ff", HexFormat.of().formatHex(view().toBytes()));
    }

    @Test
    void behavesAsAList() {
        List<String> model = new ArrayList<>();
        for (int step = 0; step < 5000; step++) {
            change(model);
            assertEquals(model, forwards());
            assertEquals(model.size(), listpack.size());
            assertTrue(Listpack.isValid(view()));
            for (int i = model.size() - 1, at = listpack.last(); i >= 0; i--, at = listpack.previous(at)) {
                assertEquals(at, listpack.seek(i));
                assertEquals(at, listpack.seek(i - model.size()));
            }
            assertEquals(Listpack.NONE, listpack.seek(model.size()));
            String wanted = Elements.any(random);
            int index = model.indexOf(wanted);
            assertEquals(
                    index < 0 ? Listpack.NONE : listpack.seek(index),
                    listpack.find(listpack.first(), Slice.of(wanted), 1));
        }
    }

    @Test
    void findsOnlyAtItsStride() {
        List.of("a", "b", "b", "c").forEach(word -> listpack.append(Slice.of(word)));
        assertEquals(listpack.seek(2), listpack.find(listpack.first(), Slice.of("b"), 2));
        assertEquals(Listpack.NONE, listpack.find(listpack.first(), Slice.of("c"), 2));
    }

    @Test
    void countsBeyondWhatItsHeaderHolds() {
        for (int i = 0; i < 70_000; i++) {
            listpack.append(i);
        }
        assertEquals(70_000, listpack.size());
        listpack.delete(listpack.first(), 10_000);
        assertEquals(60_000, listpack.size());
        assertEquals(10_000, listpack.integer(listpack.first()));
    }

    @Test
    void whatPassesValidationCanBeWalkedBothWays() {
        int accepted = 0;
        for (int round = 0; round < 20_000; round++) {
            listpack.clear();
            for (int i = random.nextInt(5); i > 0; i--) {
                listpack.append(Slice.of(random.nextBoolean() ? "word" : Long.toString(Elements.integer(random))));
            }
            bytes.trim();
            bytes.array()[random.nextInt(bytes.length())] = (byte) random.nextInt();
            if (Listpack.isValid(view())) {
                int backwards = 0;
                for (int at = listpack.last(); at != Listpack.NONE; at = listpack.previous(at)) {
                    backwards++;
                }
                assertEquals(forwards().size(), backwards);
                assertEquals(listpack.size(), backwards);
                accepted++;
            }
        }
        assertTrue(accepted > 1000 && accepted < 19_000);
    }

    private void change(List<String> model) {
        String element = Elements.any(random);
        int index = random.nextInt(model.size() + 1);
        int position = index == model.size() ? listpack.end() : listpack.seek(index);
        if (index == model.size() || random.nextInt(40) > model.size()) {
            int former = listpack.bytes();
            int following = listpack.insert(position, Slice.of(element));
            model.add(index, element);
            assertEquals(listpack.bytes() - former, following - position);
        } else if (random.nextBoolean()) {
            listpack.replace(position, Slice.of(element));
            model.set(index, element);
        } else {
            int count = random.nextInt(1, 6);
            int following = listpack.delete(position, count);
            model.subList(index, Math.min(model.size(), index + count)).clear();
            assertEquals(listpack.seek(index), following);
        }
    }

    private List<String> forwards() {
        List<String> elements = new ArrayList<>();
        for (int at = listpack.first(); at != Listpack.NONE; at = listpack.next(at)) {
            elements.add(listpack.get(at, new Slice()).toString());
        }
        return elements;
    }

    private Slice view() {
        return bytes.view(new Slice());
    }
}
