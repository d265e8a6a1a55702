package dev.tazza.script.library;

import dev.tazza.script.lua.LuaError;
import dev.tazza.script.lua.LuaStack;
import java.nio.ByteOrder;

/** One step of a compiled {@link StructFormat}: it can write itself, read itself and say how much room it takes. */
sealed interface StructField {
    void write(StructWriter record);

    void read(StructReader record);

    /** Where the field ends if the one before it ends at {@code offset}. */
    long end(long offset);

    /** How a number lies in a record. {@code boundary} is 1 in a packed one. */
    record Layout(int bytes, int boundary, ByteOrder order) {
        /**
         * The filler before the number. For a power of two this reaches the next multiple. Odd widths such as
         * {@code !i3} get what the same masks give, since records that Redis has packed lie that way.
         */
        int gapAt(long offset) {
            int mask = boundary - 1;
            return (int) (boundary - (offset & mask)) & mask;
        }

        long end(long offset) {
            return offset + gapAt(offset) + bytes;
        }

        /** The weight, in bits, of the byte at an index. */
        int shiftOf(int index) {
            return Byte.SIZE * (order == ByteOrder.LITTLE_ENDIAN ? index : bytes - 1 - index);
        }
    }

    /** Zero bytes that stand for no value. */
    record Filler(int bytes) implements StructField {
        @Override
        public void write(StructWriter record) {
            record.zeros(bytes);
        }

        @Override
        public void read(StructReader record) {
            record.take(bytes);
        }

        @Override
        public long end(long offset) {
            return offset + bytes;
        }
    }

    /** An integer. One of more than eight bytes holds 64 bits, and zeros above them. */
    record Whole(Layout layout, boolean signed) implements StructField {
        @Override
        public void write(StructWriter record) {
            double value = record.nextNumber();
            record.bits(
                    layout,
                    value >= 0x1p63 ? LuaStack.toInteger(value - 0x1p63) + Long.MIN_VALUE : LuaStack.toInteger(value));
        }

        @Override
        public void read(StructReader record) {
            long bits = record.bits(layout);
            if (signed) {
                int spare = Math.max(0, Long.SIZE - layout.bytes() * Byte.SIZE);
                record.give((double) (bits << spare >> spare));
            } else {
                // The halved value keeps its last bit, so that it rounds as the whole one would.
                record.give(bits >= 0 ? (double) bits : 2.0 * (double) (bits >>> 1 | (bits & 1)));
            }
        }

        @Override
        public long end(long offset) {
            return layout.end(offset);
        }
    }

    /** An IEEE 754 number of four or eight bytes. */
    record Real(Layout layout) implements StructField {
        @Override
        public void write(StructWriter record) {
            double value = record.nextNumber();
            record.bits(
                    layout, isSingle() ? Float.floatToRawIntBits((float) value) : Double.doubleToRawLongBits(value));
        }

        @Override
        public void read(StructReader record) {
            long bits = record.bits(layout);
            record.give(isSingle() ? Float.intBitsToFloat((int) bits) : Double.longBitsToDouble(bits));
        }

        @Override
        public long end(long offset) {
            return layout.end(offset);
        }

        private boolean isSingle() {
            return layout.bytes() == Float.BYTES;
        }
    }

    /** The first so many bytes of a string. */
    record FixedText(int bytes) implements StructField {
        @Override
        public void write(StructWriter record) {
            record.copyStartOfNextString(bytes);
        }

        @Override
        public void read(StructReader record) {
            record.giveText(bytes);
        }

        @Override
        public long end(long offset) {
            return offset + bytes;
        }
    }

    /** A whole string. In reading, the value before it gives the length and is used up. */
    record CountedText() implements StructField {
        @Override
        public void write(StructWriter record) {
            record.copyNextString();
        }

        @Override
        public void read(StructReader record) {
            record.giveText(record.takeBackLength());
        }

        @Override
        public long end(long offset) {
            throw LuaError.badArgument(1, "option 'c0' has no fixed size");
        }
    }

    /** A whole string and a zero byte. */
    record TerminatedText() implements StructField {
        @Override
        public void write(StructWriter record) {
            record.copyNextString();
            record.zeros(1);
        }

        @Override
        public void read(StructReader record) {
            record.giveText(record.distanceToZero());
            record.take(1);
        }

        @Override
        public long end(long offset) {
            throw LuaError.badArgument(1, "option 's' has no fixed size");
        }
    }

    /**
     * A fault in the format. It is raised when its turn comes, because a script hears of a bad value that lies before
     * it first. An unknown letter or digit is {@code sizeless}: {@code struct.size} passes over it.
     */
    record Fault(LuaError error, boolean sizeless) implements StructField {
        @Override
        public void write(StructWriter record) {
            throw error;
        }

        @Override
        public void read(StructReader record) {
            throw error;
        }

        @Override
        public long end(long offset) {
            if (sizeless) {
                return offset;
            }
            throw error;
        }
    }
}
