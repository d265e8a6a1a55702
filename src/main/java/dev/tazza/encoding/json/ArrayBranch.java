package dev.tazza.encoding.json;

import dev.tazza.bytes.Slice;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * An array's elements in pages. A page is the text of an array of some neighbours, or one element too large for that.
 *
 * <pre>
 * pages:   | [1,2,3,4] | branch | ["a","b"] |
 * first:   | 0         | 4      | 5         |     searched by halves
 * </pre>
 *
 * An edit writes the pages that it touches anew. One that changes the number of elements also renumbers the pages after
 * them, of which a megabyte has about a thousand. Sharing pages keeps a vector of numbers close to the size of its text.
 */
public final class ArrayBranch extends Branch {
    private static final int PAGE_BYTES = 1024;
    private static final int OVERHEAD_BYTES = 96;
    /** A page, its leaf, and its place in the list. */
    private static final int PAGE_OVERHEAD_BYTES = 72;

    private static final class Page {
        final JsonNode content;
        final boolean shared;
        final int count;
        /** As they were when the page was made: a branch is edited before its page is replaced. */
        final long textLength;

        final long memoryBytes;
        int first;

        Page(JsonNode content, boolean shared, int count) {
            this.content = content;
            this.shared = shared;
            this.count = count;
            textLength = content.textLength() - (shared ? 2 : 0);
            memoryBytes = PAGE_OVERHEAD_BYTES + content.memoryBytes();
        }

        List<JsonNode> elements() {
            if (!shared) {
                return List.of(content);
            }
            List<JsonNode> elements = new ArrayList<>(count);
            for (Children each = content.children(); each.next(); ) {
                elements.add(each.value());
            }
            return elements;
        }
    }

    /** Fills pages with elements as they come. */
    static final class Builder {
        private final List<Page> pages = new ArrayList<>();
        private CanonicalText text = new CanonicalText(0);
        private int count;

        void add(JsonNode element) {
            if (standsAlone(element, PAGE_BYTES)) {
                endPage();
                pages.add(new Page(owned(element), false, 1));
            } else {
                addRun(((Leaf) element).text(), 1);
            }
        }

        ArrayBranch build() {
            ArrayBranch array = new ArrayBranch();
            array.replacePages(0, 0, finish());
            return array;
        }

        /** Adds a whole page, and joins it to what came before if there is room, so that no run of tiny pages forms. */
        private void add(Page page) {
            long room = count > 0 ? PAGE_BYTES - text.length() : PAGE_BYTES / 2;
            if (page.shared && page.textLength < room) {
                addRun(((Leaf) page.content).text().sub(1, (int) page.textLength + 1), page.count);
            } else {
                endPage();
                pages.add(page);
            }
        }

        private void addRun(Slice run, int elements) {
            if (text.length() + run.length() > PAGE_BYTES) {
                endPage();
            }
            text.raw(count == 0 ? '[' : ',').raw(run);
            count += elements;
        }

        private void endPage() {
            if (count > 0) {
                pages.add(new Page(new Leaf(text.raw(']').finish()), true, count));
                text = new CanonicalText(0);
                count = 0;
            }
        }

        private List<Page> finish() {
            endPage();
            return pages;
        }
    }

    private final ArrayList<Page> pages = new ArrayList<>();
    private int size;
    private long pagesTextLength;
    private long pagesMemoryBytes;

    private ArrayBranch() {}

    /** {@code array} itself if it is a branch already. */
    public static ArrayBranch open(JsonNode array) {
        if (array instanceof ArrayBranch branch) {
            return branch;
        }
        Builder builder = new Builder();
        for (Children elements = array.children(); elements.next(); ) {
            builder.add(elements.value());
        }
        return builder.build();
    }

    @Override
    public JsonType type() {
        return JsonType.ARRAY;
    }

    @Override
    public long textLength() {
        return pagesTextLength + Math.max(0, pages.size() - 1) + 2;
    }

    @Override
    public long memoryBytes() {
        return OVERHEAD_BYTES + pagesMemoryBytes;
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public @Nullable JsonNode member(Slice name) {
        return null;
    }

    @Override
    public Children children() {
        return childrenFrom(0);
    }

    @Override
    public Children childrenFrom(int index) {
        return new Elements(index);
    }

    /** Puts {@code inserted} in the place of the elements from {@code from} up to {@code to}. */
    public ArrayBranch splice(int from, int to, List<JsonNode> inserted) {
        if (pages.isEmpty()) {
            Builder builder = new Builder();
            inserted.forEach(builder::add);
            replacePages(0, 0, builder.finish());
            return this;
        }
        int firstPage = pageOf(from);
        int lastPage = pageOf(to);
        Page head = pages.get(firstPage);
        Page tail = pages.get(lastPage);
        Builder builder = beginAt(firstPage);
        head.elements().subList(0, from - head.first).forEach(builder::add);
        inserted.forEach(builder::add);
        tail.elements().subList(to - tail.first, tail.count).forEach(builder::add);
        endAt(firstPage, lastPage, builder);
        return this;
    }

    /**
     * Gives each element that has an entry in {@code changes} the value that {@code apply} makes of it, or for null
     * removes it. The element may be edited in place. An index beyond the end is passed over.
     */
    <C> void update(NavigableMap<Integer, C> changes, BiFunction<C, JsonNode, @Nullable JsonNode> apply) {
        Integer last = changes.lowerKey(size);
        if (last == null) {
            return;
        }
        int firstPage = pageOf(changes.firstKey());
        int lastPage = pageOf(last);
        Builder builder = beginAt(firstPage);
        for (Page page : pages.subList(firstPage, lastPage + 1)) {
            if (changes.ceilingKey(page.first) >= page.first + page.count) {
                builder.add(page);
                continue;
            }
            int index = page.first;
            for (JsonNode element : page.elements()) {
                C change = changes.get(index++);
                JsonNode changed = change == null ? element : apply.apply(change, element);
                if (changed != null) {
                    builder.add(changed);
                }
            }
        }
        endAt(firstPage, lastPage, builder);
    }

    @Override
    public ArrayBranch copy() {
        List<Page> copies = new ArrayList<>(pages.size());
        for (Page page : pages) {
            copies.add(new Page(page.content.duplicate(), page.shared, page.count));
        }
        ArrayBranch copy = new ArrayBranch();
        copy.replacePages(0, 0, copies);
        return copy;
    }

    @Override
    int partCount() {
        return pages.size();
    }

    @Override
    @Nullable
    Slice textOfPart(int part) {
        Page page = pages.get(part);
        return page.shared ? ((Leaf) page.content).text().sub(1, (int) page.textLength + 1) : null;
    }

    @Override
    @Nullable
    JsonNode nodeOfPart(int part) {
        Page page = pages.get(part);
        return page.shared ? null : page.content;
    }

    /** Begins to rewrite pages. The neighbours on both sides take part, so that small pages are joined. */
    private Builder beginAt(int firstPage) {
        Builder builder = new Builder();
        if (firstPage > 0) {
            builder.add(pages.get(firstPage - 1));
        }
        return builder;
    }

    private void endAt(int firstPage, int lastPage, Builder builder) {
        int end = Math.min(pages.size(), lastPage + 2);
        if (end > lastPage + 1) {
            builder.add(pages.get(lastPage + 1));
        }
        replacePages(Math.max(0, firstPage - 1), end, builder.finish());
    }

    private void replacePages(int from, int to, List<Page> fresh) {
        int formerSize = size;
        int formerCount = pages.size();
        pages.subList(from, to).forEach(page -> count(page, -1));
        fresh.forEach(page -> count(page, 1));
        int common = Math.min(to - from, fresh.size());
        for (int i = 0; i < common; i++) {
            pages.set(from + i, fresh.get(i));
        }
        if (common < fresh.size()) {
            pages.addAll(to, fresh.subList(common, fresh.size()));
        } else if (common < to - from) {
            pages.subList(from + common, to).clear();
        }
        if (Integer.highestOneBit(pages.size()) < Integer.highestOneBit(formerCount)) {
            pages.trimToSize();
        }
        int end = size == formerSize ? from + fresh.size() : pages.size();
        for (int i = from; i < end; i++) {
            pages.get(i).first = i == 0 ? 0 : pages.get(i - 1).first + pages.get(i - 1).count;
        }
    }

    private void count(Page page, int sign) {
        size += sign * page.count;
        pagesTextLength += sign * page.textLength;
        pagesMemoryBytes += sign * page.memoryBytes;
    }

    /** The last page that starts at or before {@code index}. */
    private int pageOf(int index) {
        int low = 0;
        int high = pages.size() - 1;
        while (low < high) {
            int middle = (low + high + 1) >>> 1;
            if (pages.get(middle).first <= index) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        return low;
    }

    private final class Elements implements Children {
        private int nextPage;
        private Children onPage = Leaf.EMPTY_ARRAY.children();
        private @Nullable JsonNode alone;

        Elements(int index) {
            nextPage = pageOf(index);
            for (int i = pages.isEmpty() ? 0 : pages.get(nextPage).first; i < index; i++) {
                next();
            }
        }

        @Override
        public boolean next() {
            if (onPage.next()) {
                return true;
            }
            if (nextPage == pages.size()) {
                return false;
            }
            Page page = pages.get(nextPage++);
            alone = page.shared ? null : page.content;
            if (page.shared) {
                onPage = page.content.children();
                onPage.next();
            }
            return true;
        }

        @Override
        public Slice name() {
            throw new IllegalStateException("An element has no name");
        }

        @Override
        public JsonNode value() {
            return alone != null ? alone : onPage.value();
        }
    }
}
