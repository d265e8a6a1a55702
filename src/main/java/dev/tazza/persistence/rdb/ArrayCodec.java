package dev.tazza.persistence.rdb;

import dev.tazza.bytes.Doubles;
import dev.tazza.bytes.Slice;
import dev.tazza.encoding.array.SparseArray;
import dev.tazza.value.ArrayValue;
import org.jspecify.annotations.Nullable;

/**
 * Arrays. Every number is a length unless its size is given.
 *
 * <pre>
 * array:    | count | 0, or 1 and the index before the cursor | element ...
 * element:  | index | STRING or SHORT_STRING | string |
 *           | index | INTEGER or FLOAT | 8 |
 * </pre>
 *
 * The tags tell how Redis held an element. It takes any element as a STRING, which is also the shortest for most
 * numbers, so only that is written.
 */
final class ArrayCodec implements ValueCodec<ArrayValue> {
    private static final int STRING = 0;
    private static final int INTEGER = 1;
    private static final int FLOAT = 2;
    private static final int SHORT_STRING = 3;

    private static final int MAX_SHORT_STRING_BYTES = 7;

    @Override
    public void read(RdbType type, RdbInput in, ArrayValue value) {
        long count = in.readCount();
        long hasCursor = in.readLength();
        if (count == 0 || hasCursor >>> 1 != 0) {
            throw in.corrupt("Invalid header of an array");
        }
        value.array().cursor(hasCursor == 1 ? in.readLength() + 1 : 0);
        for (long i = 0; i < count; i++) {
            long index = in.readLength();
            if (Long.compareUnsigned(index, SparseArray.MAX_INDEX) > 0) {
                throw in.corrupt("Invalid array index");
            }
            value.set(index, readElement(in));
        }
        if (value.array().count() != count) {
            throw in.corrupt("Duplicate index in an array");
        }
    }

    @Override
    public RdbType typeOf(ArrayValue value) {
        return RdbType.ARRAY;
    }

    @Override
    public @Nullable Remainder write(ArrayValue value, RdbOutput out) {
        long cursor = value.array().cursor();
        out.writeLength(value.array().count());
        out.writeLength(cursor == 0 ? 0 : 1);
        if (cursor != 0) {
            out.writeLength(cursor - 1);
        }
        return Remainder.ofScan((from, sink) -> value.scan(from, (index, element) -> {
                    sink.writeLength(index);
                    sink.writeLength(STRING);
                    sink.writeString(element);
                    return !sink.isFull();
                }))
                .begin(out);
    }

    private static Slice readElement(RdbInput in) {
        long tag = in.readLength();
        if (tag == INTEGER) {
            return Slice.of(in.readLong());
        }
        if (tag == FLOAT) {
            return print(in.readBinaryDouble(), in);
        }
        if (tag != STRING && tag != SHORT_STRING) {
            throw in.corrupt("Unknown kind of array element");
        }
        Slice element = in.readString();
        if (tag == SHORT_STRING && element.length() > MAX_SHORT_STRING_BYTES) {
            throw in.corrupt("An array's short string that is not short");
        }
        return element;
    }

    /** Only text with a decimal point is held as a float, so a whole number had ".0" after it. */
    private static Slice print(double number, RdbInput in) {
        if (Double.isNaN(number)) {
            throw in.corrupt("An array's float that is no number");
        }
        byte[] digits = new byte[Doubles.MAX_LENGTH];
        String text = Slice.of(digits).sub(0, Doubles.print(number, digits, 0)).toString();
        return Slice.of(Double.isFinite(number) && !text.contains(".") && !text.contains("e") ? text + ".0" : text);
    }
}
