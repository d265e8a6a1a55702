package dev.tazza.encoding.stream;

import static java.util.Objects.requireNonNull;

import dev.tazza.bytes.Slice;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * What an idempotent XADD remembers: for each producer, the entries that its latest idempotent IDs (IIDs) became. A
 * receipt lasts for {@link #durationSeconds()} from the time in its entry's ID, or until its producer has {@link
 * #maxSize()} newer ones.
 *
 * <p>Readers step over the receipts that have run out, and writers remove them, so no timer is needed.
 */
public final class Deduplication {
    public static final int DEFAULT_DURATION_SECONDS = 100;
    public static final int DEFAULT_MAX_SIZE = 100;
    public static final int LONGEST_DURATION_SECONDS = 86_400;
    public static final int LARGEST_MAX_SIZE = 10_000;

    public record Receipt(Slice producer, Slice iid, StreamId entry) {}

    /** The receipts are by their IIDs, oldest first. */
    private record Producer(Slice name, Map<Slice, Receipt> receipts) {}

    /** How many producers have receipts that are still good, and how many of those there are. */
    public record Census(long producers, long receipts) {}

    private static final int OWN_BYTES = 200;
    private static final int PRODUCER_BYTES = 256;
    private static final int RECEIPT_BYTES = 200;

    private final Map<Slice, Producer> producers = new HashMap<>();
    private final NavigableSet<Receipt> byAge = new TreeSet<>(Comparator.comparing(Receipt::entry)
            .thenComparing(Receipt::producer)
            .thenComparing(Receipt::iid));
    private long receiptBytes;
    private int durationSeconds = DEFAULT_DURATION_SECONDS;
    private int maxSize = DEFAULT_MAX_SIZE;
    private long added;
    private long duplicates;

    public int durationSeconds() {
        return durationSeconds;
    }

    public int maxSize() {
        return maxSize;
    }

    /** How many IIDs it has ever been given. */
    public long added() {
        return added;
    }

    /** How many entries were ever turned away. */
    public long duplicates() {
        return duplicates;
    }

    /** Sets the limits and forgets every receipt. */
    public void configure(int seconds, int size) {
        durationSeconds = seconds;
        maxSize = size;
        producers.clear();
        byAge.clear();
        receiptBytes = 0;
    }

    public void setCounters(long everAdded, long everDuplicated) {
        added = everAdded;
        duplicates = everDuplicated;
    }

    public void countDuplicate() {
        duplicates++;
    }

    /** The entry that {@code iid} became, if that is still remembered. */
    public @Nullable StreamId find(Slice producer, Slice iid, long nowMillis) {
        Producer known = producers.get(producer);
        Receipt receipt = known == null ? null : known.receipts().get(iid);
        return receipt == null || hasRunOut(receipt, nowMillis) ? null : receipt.entry();
    }

    /** Remembers {@code iid}, in place of any earlier use of it. */
    public void remember(Slice producerName, Slice iid, StreamId entry) {
        Producer producer = producers.get(producerName);
        if (producer == null) {
            producer = new Producer(producerName.copy(), new LinkedHashMap<>());
            producers.put(producer.name(), producer);
            receiptBytes += PRODUCER_BYTES + (long) producerName.length();
        }
        Receipt earlier = producer.receipts().get(iid);
        if (earlier == null && producer.receipts().size() == maxSize) {
            earlier = producer.receipts().values().iterator().next();
        }
        if (earlier != null) {
            forget(producer, earlier);
        }
        Receipt receipt = new Receipt(producer.name(), iid.copy(), entry);
        producer.receipts().put(receipt.iid(), receipt);
        byAge.add(receipt);
        receiptBytes += RECEIPT_BYTES + (long) iid.length();
        added++;
    }

    /** Removes the receipts that have run out, and the producers that are left with none. */
    public void expire(long nowMillis) {
        while (!byAge.isEmpty() && hasRunOut(byAge.first(), nowMillis)) {
            Producer producer = requireNonNull(producers.get(byAge.first().producer()));
            forget(producer, byAge.first());
            if (producer.receipts().isEmpty()) {
                producers.remove(producer.name());
                receiptBytes -= PRODUCER_BYTES + (long) producer.name().length();
            }
        }
    }

    public Census census(long nowMillis) {
        Map<Slice, Integer> runOut = new HashMap<>();
        long liveProducers = producers.size();
        long liveReceipts = byAge.size();
        for (Receipt receipt : byAge) {
            if (!hasRunOut(receipt, nowMillis)) {
                break;
            }
            liveReceipts--;
            if (runOut.merge(receipt.producer(), 1, Integer::sum)
                    == receiptsOf(receipt.producer()).size()) {
                liveProducers--;
            }
        }
        return new Census(liveProducers, liveReceipts);
    }

    public Collection<Slice> producers() {
        return producers.keySet();
    }

    /** The receipts of one of the {@link #producers()}, oldest first. Some may have run out. */
    public Collection<Receipt> receiptsOf(Slice producer) {
        return requireNonNull(producers.get(producer)).receipts().values();
    }

    long memoryBytes() {
        return OWN_BYTES + receiptBytes;
    }

    Deduplication copy() {
        Deduplication copy = new Deduplication();
        copy.configure(durationSeconds, maxSize);
        for (Slice producer : producers()) {
            receiptsOf(producer).forEach(receipt -> copy.remember(producer, receipt.iid(), receipt.entry()));
        }
        copy.setCounters(added, duplicates);
        return copy;
    }

    private void forget(Producer producer, Receipt receipt) {
        producer.receipts().remove(receipt.iid());
        byAge.remove(receipt);
        receiptBytes -= RECEIPT_BYTES + (long) receipt.iid().length();
    }

    private boolean hasRunOut(Receipt receipt, long nowMillis) {
        long horizonMillis = nowMillis - durationSeconds * 1000L;
        return horizonMillis >= 0 && Long.compareUnsigned(receipt.entry().millis(), horizonMillis) <= 0;
    }
}
