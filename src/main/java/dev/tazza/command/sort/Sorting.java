package dev.tazza.command.sort;

import dev.tazza.bytes.Doubles;
import dev.tazza.bytes.Slice;
import dev.tazza.encoding.End;
import dev.tazza.encoding.zset.ScoredMembers;
import dev.tazza.engine.Call;
import dev.tazza.engine.Client;
import dev.tazza.keyspace.FieldExpiry;
import dev.tazza.keyspace.Keyspace;
import dev.tazza.resp.CommandError;
import dev.tazza.value.ListValue;
import dev.tazza.value.SetValue;
import dev.tazza.value.SortedSetValue;
import dev.tazza.value.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/** One run of SORT: collects the elements, orders them and looks up what is to be given for each. */
final class Sorting {
    /** An element with what it is ordered by: a number, or under ALPHA a text that may be missing. */
    private record Item(
            Slice element, double number, @Nullable Slice text) {}

    private static final Comparator<Item> BY_ELEMENT = Comparator.comparing(Item::element);
    private static final Comparator<Item> BY_NUMBER =
            Comparator.comparingDouble(Item::number).thenComparing(BY_ELEMENT);
    private static final Comparator<Item> BY_TEXT =
            Comparator.comparing(Item::text, Comparator.nullsFirst(Comparator.naturalOrder()));

    private final Keyspace keyspace;
    private final FieldExpiry expiry;
    private final Call call;
    private final SortOptions options;

    Sorting(Keyspace keyspace, FieldExpiry expiry, Call call, SortOptions options) {
        this.keyspace = keyspace;
        this.expiry = expiry;
        this.call = call;
        this.options = options;
    }

    /** Copies of the elements of {@code source} that LIMIT keeps, in order. */
    List<Slice> select(Value source) {
        if (options.unsorted && !(source instanceof SetValue)) {
            return inStoredOrder(source, options::skipped, options::kept, options.descending);
        }
        List<Slice> elements = inStoredOrder(source, size -> 0, size -> size, false);
        // A set lies in another order on every server, and that must not show in what is stored or what a script sees.
        boolean hideOrder = source instanceof SetValue
                && (options.destination != null || call.client().kind() == Client.Kind.SCRIPT);
        if (!options.unsorted) {
            Comparator<Item> byText = hideOrder ? BY_TEXT.thenComparing(BY_ELEMENT) : BY_TEXT;
            sort(elements, options.alphabetic ? byText : BY_NUMBER);
        } else if (hideOrder) {
            elements.sort(directed(Slice::compareTo));
        }
        int from = (int) options.skipped(elements.size());
        return elements.subList(from, from + (int) options.kept(elements.size()));
    }

    /** Shows the element, or what each GET finds for it. */
    void output(Slice element, Consumer<@Nullable Slice> receiver) {
        if (options.outputs.isEmpty()) {
            receiver.accept(element);
        }
        for (KeyPattern pattern : options.outputs) {
            receiver.accept(lookUp(pattern, element));
        }
    }

    private static List<Slice> inStoredOrder(
            Value source, LongUnaryOperator skipped, LongUnaryOperator kept, boolean backwards) {
        List<Slice> elements = new ArrayList<>();
        if (source instanceof ListValue list) {
            long skip = skipped.applyAsLong(list.size());
            list.walk(
                    backwards ? list.size() - 1 - skip : skip,
                    kept.applyAsLong(list.size()),
                    backwards ? End.HEAD : End.TAIL,
                    element -> elements.add(element.copy()));
        } else if (source instanceof SortedSetValue ranked) {
            int skip = (int) skipped.applyAsLong(ranked.size());
            int count = (int) kept.applyAsLong(ranked.size());
            int from = backwards ? ranked.size() - skip - count : skip;
            for (ScoredMembers.Cursor cursor = ranked.range(from, from + count, backwards); cursor.next(); ) {
                elements.add(cursor.member().copy());
            }
        } else if (source instanceof SetValue set) {
            set.forEach(member -> elements.add(member.copy()));
        } else {
            throw CommandError.wrongType();
        }
        return elements;
    }

    private void sort(List<Slice> elements, Comparator<Item> order) {
        Item[] items = elements.stream().map(this::weigh).toArray(Item[]::new);
        Arrays.sort(items, directed(order));
        for (int i = 0; i < items.length; i++) {
            elements.set(i, items[i].element());
        }
    }

    private <T> Comparator<T> directed(Comparator<T> order) {
        return options.descending ? order.reversed() : order;
    }

    private Item weigh(Slice element) {
        if (options.weights == null) {
            return new Item(element, options.alphabetic ? 0 : toNumber(element), element);
        }
        Slice weight = lookUp(options.weights, element);
        if (weight == null) {
            return new Item(element, 0, null);
        }
        return options.alphabetic ? new Item(element, 0, weight.copy()) : new Item(element, toNumber(weight), null);
    }

    private @Nullable Slice lookUp(KeyPattern pattern, Slice element) {
        // Nothing that was looked up is still in use, so every lookup can share one cursor.
        keyspace.releaseValues();
        return pattern.lookUp(call.db(), element, expiry);
    }

    private static double toNumber(Slice text) {
        double number = Doubles.parseLeniently(text);
        if (Double.isNaN(number) || (Double.isInfinite(number) && Double.isNaN(Doubles.parse(text)))) {
            throw CommandError.of("One or more scores can't be converted into double");
        }
        // Adding zero makes -0 equal to 0 for the comparator.
        return number + 0.0;
    }
}
