package dev.tazza.command.info;

import dev.tazza.engine.report.InfoSections.Fields;
import dev.tazza.keyspace.Database;
import dev.tazza.keyspace.Keyspace;
import dev.tazza.value.ValueType;
import java.util.StringJoiner;

/** The keysizes section of INFO, with lines such as {@code db0_distrib_lists_items:2=7,1K=1}. */
final class KeySizesInfo {
    private static final String UNITS = "KMGTPE";
    private static final int BITS_PER_UNIT = 10;

    private KeySizesInfo() {}

    static void describe(Keyspace keyspace, Fields fields) {
        for (Database db : keyspace.databases()) {
            if (db.size() > 0) {
                describe(db, ValueType.STRING, "strings_sizes", fields);
                describe(db, ValueType.LIST, "lists_items", fields);
                describe(db, ValueType.SET, "sets_items", fields);
                describe(db, ValueType.SORTED_SET, "zsets_items", fields);
                describe(db, ValueType.HASH, "hashes_items", fields);
            }
        }
    }

    private static void describe(Database db, ValueType<?> type, String name, Fields fields) {
        StringJoiner bins = new StringJoiner(",");
        db.table().sizes().of(type).forEach((size, keys) -> bins.add(abbreviate(size) + "=" + keys));
        if (bins.length() > 0) {
            fields.put("db" + db.index() + "_distrib_" + name, bins.toString());
        }
    }

    private static String abbreviate(long size) {
        int unit = size == 0 ? 0 : Long.numberOfTrailingZeros(size) / BITS_PER_UNIT;
        return unit == 0 ? Long.toString(size) : Long.toString(size >> (unit * BITS_PER_UNIT)) + UNITS.charAt(unit - 1);
    }
}
