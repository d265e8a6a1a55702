package dev.tazza.command.sort;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.Sds;
import dev.tazza.encoding.hash.Field;
import dev.tazza.keyspace.Database;
import dev.tazza.keyspace.FieldExpiry;
import dev.tazza.value.HashValue;
import dev.tazza.value.StringValue;
import dev.tazza.value.Value;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The argument of BY or GET. The first {@code *} stands for the element, which gives the key of a string or, with
 * {@code ->field} after it, of a hash. A lone {@code #} is the element itself.
 */
final class KeyPattern {
    private static final String ARROW = "->";

    private final Slice text;
    private final int star;
    private final int keyEnd;
    private final @Nullable Slice field;
    private final Sds keyBytes = new Sds();
    private final Slice key = new Slice();

    KeyPattern(Slice text) {
        this.text = text;
        String characters = text.toString();
        star = characters.indexOf('*');
        int arrow = characters.indexOf(ARROW, star + 1);
        boolean hasField = arrow >= 0 && arrow + ARROW.length() < text.length();
        keyEnd = hasField ? arrow : text.length();
        field = hasField ? text.sub(arrow + ARROW.length(), text.length()) : null;
    }

    boolean namesKeys() {
        return star >= 0;
    }

    /** What the pattern gives for {@code element}, on loan; null if that is missing or of another type. */
    @Nullable
    Slice lookUp(Database db, Slice element, FieldExpiry expiry) {
        if (!namesKeys()) {
            return text.is("#") ? element : null;
        }
        keyBytes.resize(0);
        keyBytes.append(text.array(), text.offset(), star);
        keyBytes.append(element);
        keyBytes.append(text.array(), text.offset() + star + 1, keyEnd - star - 1);
        Value value = db.read(keyBytes.view(key));
        if (field != null) {
            // A field that is due goes before it is missed, so that a SORT which stores replays as it ran.
            HashValue left = value instanceof HashValue hash ? expiry.expireNamed(db, hash, List.of(field)) : null;
            Field found = left == null ? null : left.get(field, expiry.horizonMillis());
            return found == null ? null : found.value();
        }
        return value instanceof StringValue string ? string.bytes() : null;
    }
}
