package dev.tazza.console.keys;

import dev.tazza.config.EncodingSettings;
import dev.tazza.config.type.NumberSetting;
import dev.tazza.encoding.block.Block;
import dev.tazza.encoding.hll.HyperLogLog;
import dev.tazza.encoding.json.JsonNode;
import dev.tazza.encoding.list.NodeLimit;
import dev.tazza.encoding.stream.StreamNode;
import dev.tazza.value.ArrayValue;
import dev.tazza.value.JsonValue;
import dev.tazza.value.ListValue;
import dev.tazza.value.SetValue;
import dev.tazza.value.SortedSetValue;
import dev.tazza.value.StreamValue;
import dev.tazza.value.StringValue;
import dev.tazza.value.Value;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Says which settings decide a value's encoding, and how near the value is to each. */
final class Thresholds {
    record Outlook(String summary, List<Threshold> thresholds) {}

    /**
     * One setting.
     *
     * @param value of the setting; left out, with the {@code limit}, for a user who may not read settings
     * @param now what the key has, in {@code unit}; left out if it is too large to measure, or no measure applies
     */
    record Threshold(
            String setting,
            @Nullable String value,
            @Nullable Long now,
            @Nullable Long limit,
            String unit) {}

    private final EncodingSettings limits;
    private final boolean withSettings;
    private final List<Threshold> thresholds = new ArrayList<>();

    private Thresholds(EncodingSettings limits, boolean withSettings) {
        this.limits = limits;
        this.withSettings = withSettings;
    }

    static Outlook of(Value value, EncodingSettings limits, boolean withSettings) {
        Thresholds gathered = new Thresholds(limits, withSettings);
        return new Outlook(gathered.explain(value), gathered.thresholds);
    }

    private String explain(Value value) {
        Lengths lengths = Lengths.of(value, limits);
        if (value instanceof SetValue set && set.isIntSet()) {
            add(limits.setMaxIntsetEntries, set.size(), "members");
            return "Past this limit it becomes a hashtable. A member that is no integer makes it a listpack, if it is"
                    + " within set-max-listpack-entries and set-max-listpack-value.";
        } else if (lengths != null) {
            return collection(value, lengths);
        } else if (value instanceof StringValue string) {
            return string(string);
        } else if (value instanceof ListValue list) {
            return list(list);
        } else if (value instanceof StreamValue stream) {
            StreamNode last = stream.log().nodes().last();
            add(limits.streamNodeMaxEntries, last == null ? 0L : last.live(), "live entries in the last node");
            add(limits.streamNodeMaxBytes, last == null ? 0L : last.bytes().length(), "bytes in the last node");
            return "A stream has one encoding. At either limit, the next entry begins a new node.";
        } else if (value instanceof ArrayValue) {
            List.of(limits.arraySliceSize, limits.arraySparseKmax, limits.arraySparseKmin)
                    .forEach(setting -> add(setting, null, ""));
            return "An array keeps the slice size that it began with. A slice becomes dense past array-sparse-kmax"
                    + " elements, and sparse again at array-sparse-kmin.";
        } else if (value instanceof JsonValue) {
            return "No setting changes a document. An object or array becomes a branch past "
                    + Drawings.count(JsonNode.MAX_LEAF_BYTES, "byte") + " of text, and a leaf again within them.";
        }
        return "This type has one encoding, which no setting changes.";
    }

    private String collection(Value value, Lengths lengths) {
        boolean measured = lengths.measure();
        add(lengths.maxEntries, lengths.entries, "entries");
        add(lengths.maxLength, measured ? Long.valueOf(lengths.longest()) : null, "bytes in the longest");
        boolean sorted = value instanceof SortedSetValue;
        if (lengths.packed) {
            return "A write past either limit makes it a " + (sorted ? "skiplist" : "hashtable") + ", for good.";
        }
        String why = lengths.entries > lengths.maxEntries.get() || lengths.tooLong() > 0
                ? "It is past the limits of a listpack. A higher limit takes effect when the key is next loaded."
                : "It would fit a listpack now, but goes back to one only when it is next loaded.";
        return value.slot().structure() != null
                ? why
                : why + " Past " + Drawings.count(Block.MAX_ENTRIES, "element") + " or 64 KiB the block becomes a "
                        + (sorted ? "skip list" : "dict") + ", under the same name.";
    }

    private String string(StringValue string) {
        if (StringLayout.isHyperLogLog(string)) {
            if (!new HyperLogLog(string.slot()).isSparse()) {
                add(limits.hllSparseMaxBytes, null, "");
                return "It is dense, and stays this size however many elements are added.";
            }
            add(limits.hllSparseMaxBytes, (long) string.length(), "bytes");
            return "Past this limit, or with a register over 32, it becomes dense: 12,304 bytes, for good.";
        }
        return "No setting changes a string. A whole number of 64 bits is an int, other text of up to 44 bytes an"
                + " embstr, and anything longer or edited in place is raw.";
    }

    private String list(ListValue list) {
        NumberSetting size = limits.listMaxListpackSize;
        if (list.quicklist() != null) {
            add(size, null, "");
            add(limits.listCompressDepth, null, "");
            return "It goes back to a listpack when one node of half the size limit is left. With a depth above 0, a"
                    + " new list compresses all but that many nodes at each end.";
        }
        add(size, (long) list.slot().length(), NodeLimit.maxBytes(size.asInt()), "bytes");
        if (size.get() > 0) {
            add(size, list.size(), "elements");
        }
        return "Past the limit it becomes a quicklist, whose nodes are each within it.";
    }

    private void add(NumberSetting setting, @Nullable Long now, String unit) {
        add(setting, now, setting.get(), unit);
    }

    private void add(NumberSetting setting, @Nullable Long now, long limit, String unit) {
        thresholds.add(
                withSettings
                        ? new Threshold(setting.name(), Long.toString(setting.get()), now, limit, unit)
                        : new Threshold(setting.name(), null, now, null, unit));
    }
}
