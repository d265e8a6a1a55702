package dev.tazza.command.string;

import com.dynatrace.hash4j.hashing.Hashing;
import dev.tazza.bytes.Slice;
import dev.tazza.engine.Arguments;
import dev.tazza.resp.CommandError;
import dev.tazza.value.StringValue;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The conditions on a string's present content that SET and DELEX take. */
enum Comparison {
    IFEQ,
    IFNE,
    /** Its {@link #digest} is the one given. */
    IFDEQ,
    IFDNE;

    static final String SYNTAX = "IFEQ ifeq-value | IFNE ifne-value | IFDEQ ifdeq-digest | IFDNE ifdne-digest";
    static final List<Comparison> ALL = List.of(values());

    private static final int DIGEST_LENGTH = 16;

    /** Steps over the name of a comparison, if one comes next and an operand follows it. */
    static @Nullable Comparison take(Arguments options) {
        for (int i = 0; i < ALL.size(); i++) {
            if (options.take(ALL.get(i).name(), 1)) {
                return ALL.get(i);
            }
        }
        return null;
    }

    /** The 64 bits of XXH3, in hexadecimal. */
    static String digest(StringValue string) {
        Slice bytes = string.bytes();
        return HexFormat.of()
                .toHexDigits(Hashing.xxh3_64().hashBytesToLong(bytes.array(), bytes.offset(), bytes.length()));
    }

    /** A missing key is unequal to everything. */
    boolean holds(@Nullable StringValue string, Slice operand) {
        boolean wantsEqual = this == IFEQ || this == IFDEQ;
        return wantsEqual == (string != null && isEqual(string, operand));
    }

    private boolean isEqual(StringValue string, Slice operand) {
        if (this == IFEQ || this == IFNE) {
            return string.bytes().equals(operand);
        }
        if (operand.length() != DIGEST_LENGTH) {
            throw CommandError.of("must be exactly " + DIGEST_LENGTH + " hexadecimal characters");
        }
        return digest(string).equalsIgnoreCase(operand.toString());
    }
}
