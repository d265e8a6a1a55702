package dev.tazza.console.memory;

import dev.tazza.config.EncodingSettings;
import dev.tazza.console.keys.KeyRow;
import dev.tazza.console.keys.Lengths;
import dev.tazza.console.keys.Text;
import dev.tazza.encoding.list.Quicklist;
import dev.tazza.keyspace.Database;
import dev.tazza.keyspace.KeyInspector;
import dev.tazza.value.ListValue;
import dev.tazza.value.Value;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** Counts the keys that could take less memory, by the reason. The front end puts each into words. */
final class Findings {
    enum Cause {
        /** Left the listpack, and one entry alone is too long for it. */
        ONE_LONG_ENTRY,
        LONG_ENTRIES,
        /** Left the listpack, and has at most twice the entries that one may. */
        FEW_TOO_MANY,
        /** Left the listpack, and would fit one now. */
        SHRUNK,
        SPARE_ROOM,
        UNCOMPRESSED,
        IDLE
    }

    /** The keys of one type that share a cause. */
    static final class Finding {
        final Cause cause;
        final String type;
        final String setting;
        final Text example;
        long keys;
        long bytes;

        /** What the keys would give back. It may be negative, and is 0 where it cannot be known. */
        long savingBytes;

        /** The value of {@link #setting} that would take all of them in. */
        long needed;

        Finding(Cause cause, String type, String setting, Text example) {
            this.cause = cause;
            this.type = type;
            this.setting = setting;
            this.example = example;
        }
    }

    private static final long IDLE_SECONDS = TimeUnit.DAYS.toSeconds(7);
    private static final int MIN_SPARE_BYTES = 1024;
    private static final int MIN_COMPRESSIBLE_NODES = 8;

    /** No one would put a longer entry in a listpack. */
    private static final int MAX_ADVISED_LENGTH = 4096;

    private final EncodingSettings limits;
    private final Map<Cause, Map<String, Finding>> findings = new EnumMap<>(Cause.class);

    Findings(EncodingSettings limits) {
        this.limits = limits;
    }

    void examine(KeyInspector key) {
        Value value = key.value();
        Lengths lengths = Lengths.of(value, limits);
        if (lengths != null && !lengths.packed) {
            examineUnpacked(key, lengths);
        } else if (value instanceof ListValue list) {
            Quicklist nodes = list.quicklist();
            if (nodes != null && nodes.compressDepth() == 0 && nodes.nodeCount() >= MIN_COMPRESSIBLE_NODES) {
                count(Cause.UNCOMPRESSED, key, limits.listCompressDepth.name(), 1, 0);
            }
        } else if (key.spareBytes() >= MIN_SPARE_BYTES) {
            count(Cause.SPARE_ROOM, key, "", 0, key.spareBytes());
        }
        if (key.idleSeconds() >= IDLE_SECONDS && key.expiresAtMillis() == Database.NO_EXPIRY) {
            count(Cause.IDLE, key, "", 0, 0);
        }
    }

    /** Those about the most memory first. */
    List<Finding> report() {
        List<Finding> all = new ArrayList<>();
        findings.values().forEach(byType -> all.addAll(byType.values()));
        all.sort(Comparator.comparingLong(finding -> -finding.bytes));
        return all;
    }

    private void examineUnpacked(KeyInspector key, Lengths lengths) {
        boolean tooMany = lengths.entries > lengths.maxEntries.get();
        if (lengths.entries / 2 > lengths.maxEntries.get()
                || !lengths.measure()
                || lengths.longest() > MAX_ADVISED_LENGTH
                || (tooMany && lengths.tooLong() > 0)) {
            return;
        }
        Value value = key.value();
        long heldBytes = value.slot().structure() == null
                ? value.slot().length() + key.spareBytes()
                : key.memoryBytes() - key.cell().length();
        long saving = heldBytes - lengths.listpackBytes();
        if (tooMany) {
            count(Cause.FEW_TOO_MANY, key, lengths.maxEntries.name(), lengths.entries, saving);
        } else if (lengths.tooLong() == 0) {
            count(Cause.SHRUNK, key, "", 0, saving);
        } else {
            Cause cause = lengths.tooLong() == 1 ? Cause.ONE_LONG_ENTRY : Cause.LONG_ENTRIES;
            count(cause, key, lengths.maxLength.name(), lengths.longest(), saving);
        }
    }

    private void count(Cause cause, KeyInspector key, String setting, long needed, long savingBytes) {
        Finding finding = findings.computeIfAbsent(cause, none -> new HashMap<>())
                .computeIfAbsent(
                        key.value().type().name(),
                        type -> new Finding(cause, type, setting, Text.of(key.key(), KeyRow.MAX_NAME_BYTES)));
        finding.keys++;
        finding.bytes += key.memoryBytes();
        finding.savingBytes += savingBytes;
        finding.needed = Math.max(finding.needed, needed);
    }
}
