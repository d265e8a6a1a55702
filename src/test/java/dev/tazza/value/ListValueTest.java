package dev.tazza.value;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.Elements;
import dev.tazza.encoding.End;
import dev.tazza.encoding.Listpack;
import dev.tazza.encoding.list.NodeLimit;
import dev.tazza.encoding.list.Quicklist;
import dev.tazza.encoding.list.QuicklistNode;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class ListValueTest {
    private final ValueContext context = ValueContexts.seeded(5);
    private final SplittableRandom random = new SplittableRandom(5);
    private final List<String> model = new ArrayList<>();
    private ListValue list = ValueType.LIST.create(context);

    @Test
    void behavesAsAListUnderEveryKindOfLimit() {
        int waysBack = 0;
        for (int fill : new int[] {-2, -1, 0, 1, 2, 5, 16}) {
            for (int depth = 0; depth <= 3; depth++) {
                context.limits().listMaxListpackSize.set(fill);
                context.limits().listCompressDepth.set(depth);
                context.limits().quicklistPackedThreshold = random.nextInt(3) == 0 ? 63 : 0;
                list.clear();
                model.clear();
                for (int step = 0; step < 400; step++) {
                    boolean wasQuicklist = list.quicklist() != null;
                    change();
                    waysBack += wasQuicklist && list.quicklist() == null && !model.isEmpty() ? 1 : 0;
                    checkContent();
                    checkNodes(fill, depth);
                }
            }
        }
        assertTrue(waysBack > 0);
    }

    @Test
    void insertionsInTheMiddleLeaveNodesWellFilled() {
        context.limits().listMaxListpackSize.set(16);
        for (int i = 0; i < 4000; i++) {
            list.insert(i % 2 == 0 ? random.nextInt(i + 1) : i / 2, Slice.of(i));
        }
        assertTrue(list.quicklist().nodeCount() < 4000 / 8);
    }

    @Test
    void countsLittleMoreMemoryThanItsElementsNeed() {
        for (int i = 0; i < 100_000; i++) {
            list.push(End.HEAD, Slice.of("sixteen-byte-val"));
        }
        assertEquals(17.4, list.quicklist().memoryBytes() / 100_000.0, 0.2);
        list.drop(End.TAIL, 99_000);
        assertEquals(24.0, list.quicklist().memoryBytes() / 1000.0, 6.0);
    }

    @Test
    void keepsLittleSpareRoomAtAnyLength() {
        for (int i = 1; i <= 20_000; i++) {
            list.push(End.TAIL, Slice.of("sixteen-byte-val"));
            assertTrue(list.quicklist() == null || list.quicklist().memoryBytes() < 20.5 * i);
        }
    }

    @Test
    void behavesAsAListWhenItsInnerNodesAreBare() {
        context.limits().listMaxListpackSize.set(8);
        for (int round = 0; round < 30; round++) {
            list.clear();
            model.clear();
            for (int i = 0; i < 300; i++) {
                String element = i % 20 == 0 ? "x".repeat(130) : i % 2 == 0 ? "e" + i : "" + (random.nextLong() >> i);
                End end = random.nextBoolean() ? End.HEAD : End.TAIL;
                list.push(end, Slice.of(element));
                model.add(end == End.HEAD ? 0 : i, element);
            }
            List<String> before = List.copyOf(model);
            Quicklist frozen = (Quicklist) list.quicklist().freeze().copy();
            for (int step = 0; step < 30; step++) {
                checkContent();
                checkNodes(8, 0);
                change();
            }
            assertEquals(before, elementsOf(frozen));
        }
    }

    @Test
    void aLongListReusesItsArraysButNotThoseOfAFrozenCopy() {
        for (End end : End.values()) {
            list.clear();
            model.clear();
            pushNumbered(end, 12_000);
            List<String> before = List.copyOf(model);
            Quicklist frozen = (Quicklist) list.quicklist().freeze().copy();
            pushNumbered(end, 4000);
            checkContent();
            assertEquals(before, elementsOf(frozen));
        }
    }

    @Test
    void aLargeElementIsReplacedByOneOfAnySize() {
        pushNumbered(End.TAIL, 3);
        for (int length : new int[] {9000, 9000, 9100, 8800, 900_000, 9000, 10, 9000}) {
            for (int index = 0; index < 3; index++) {
                model.set(index, Character.toString('a' + random.nextInt(26)).repeat(length));
                list.set(index, Slice.of(model.get(index)));
                checkContent();
            }
            assertTrue(list.quicklist() == null || list.quicklist().memoryBytes() < 2000 + 4L * length);
        }
    }

    private static List<String> elementsOf(Quicklist quicklist) {
        List<String> elements = new ArrayList<>();
        quicklist.walk(0, quicklist.size(), End.TAIL, new Slice(), element -> elements.add(element.toString()));
        return elements;
    }

    private void pushNumbered(End end, int count) {
        for (int i = 0; i < count; i++) {
            String element = "element:" + (10_000_000 + model.size());
            list.push(end, Slice.of(element));
            model.add(end == End.HEAD ? 0 : model.size(), element);
        }
    }

    private void change() {
        String element = Elements.any(random);
        End end = random.nextBoolean() ? End.HEAD : End.TAIL;
        int size = model.size();
        switch (size == 0 ? 0 : random.nextInt(14)) {
            case 0, 1, 2, 3, 4 -> {
                list.push(end, Slice.of(element));
                model.add(end == End.HEAD ? 0 : size, element);
            }
            case 5, 6, 7, 8 -> {
                int index = random.nextInt(size + 1);
                list.insert(index, Slice.of(element));
                model.add(index, element);
            }
            case 9, 10 -> {
                int index = random.nextInt(size);
                list.set(index, Slice.of(element));
                model.set(index, element);
            }
            case 11 -> {
                int count = random.nextInt(1 + (random.nextInt(3) == 0 ? size : Math.min(size, 3)));
                list.drop(end, count);
                (end == End.HEAD ? model.subList(0, count) : model.subList(size - count, size)).clear();
            }
            case 12 -> deleteCopies(model.get(random.nextInt(size)), random.nextInt(1, 4), end);
            default -> list = (ListValue) list.copy();
        }
    }

    private void deleteCopies(String element, int limit, End from) {
        int deleted = 0;
        for (; deleted < limit && model.contains(element); deleted++) {
            model.remove(from == End.HEAD ? model.indexOf(element) : model.lastIndexOf(element));
        }
        assertEquals(deleted, list.deleteCopies(Slice.of(element), limit, from));
    }

    private void checkContent() {
        List<String> seen = new ArrayList<>();
        list.forEach(element -> seen.add(element.toString()));
        assertEquals(model, seen);
        if (!model.isEmpty()) {
            int index = random.nextInt(model.size());
            int count = random.nextInt(index + 2);
            assertEquals(model.get(index), list.get(index).toString());
            Deque<String> backwards = new ArrayDeque<>();
            list.walk(index, count, End.HEAD, element -> backwards.offerFirst(element.toString()));
            assertEquals(model.subList(index + 1 - count, index + 1), List.copyOf(backwards));
        }
    }

    private void checkNodes(int fill, int depth) {
        Quicklist quicklist = list.quicklist();
        int index = 0;
        for (QuicklistNode node = quicklist == null ? null : quicklist.firstNode(); node != null; node = node.next()) {
            Listpack content = new Listpack(node.forReading());
            assertTrue(Listpack.isValid(node.forReading().view(new Slice())));
            assertTrue(content.size() == 1
                    || (!node.isPlain() && NodeLimit.allows(fill, node.length() - 16, content.size())));
            boolean inner = depth > 0 && index >= depth && index < quicklist.nodeCount() - depth;
            if (!inner || node.length() > 1000) {
                assertEquals(inner, node.isCompressed());
            }
            index++;
        }
    }
}
