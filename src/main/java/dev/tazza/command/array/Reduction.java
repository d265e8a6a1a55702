package dev.tazza.command.array;

import dev.tazza.bytes.Slice;
import dev.tazza.resp.ReplyWriter;
import java.util.function.BinaryOperator;
import java.util.function.LongBinaryOperator;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One of AROP's operations, as it goes through the elements. The numeric ones pass over what is no number. */
sealed interface Reduction {
    void add(Slice element);

    void reply(ReplyWriter reply);

    /** Counts the elements that pass a test. */
    final class Count implements Reduction {
        private final Predicate<Slice> test;
        private long count;

        Count(Predicate<Slice> test) {
            this.test = test;
        }

        @Override
        public void add(Slice element) {
            count += test.test(element) ? 1 : 0;
        }

        @Override
        public void reply(ReplyWriter reply) {
            reply.integer(count);
        }
    }

    /** Combines the whole parts of the numbers that fit 64 bits. */
    final class Bits implements Reduction {
        private final LongBinaryOperator operator;
        private boolean any;
        private long bits;

        Bits(LongBinaryOperator operator) {
            this.operator = operator;
        }

        @Override
        public void add(Slice element) {
            ElementNumber number = ElementNumber.parse(element);
            if (number != null && number.fitsLong()) {
                bits = any ? operator.applyAsLong(bits, number.wholePart()) : number.wholePart();
                any = true;
            }
        }

        @Override
        public void reply(ReplyWriter reply) {
            if (any) {
                reply.integer(bits);
            } else {
                reply.nil();
            }
        }
    }

    /** Folds the numbers into one, in the order of the walk. */
    final class Fold implements Reduction {
        private final BinaryOperator<ElementNumber> operator;
        private @Nullable ElementNumber result;

        Fold(BinaryOperator<ElementNumber> operator) {
            this.operator = operator;
        }

        @Override
        public void add(Slice element) {
            ElementNumber number = ElementNumber.parse(element);
            if (number != null) {
                result = result == null ? number : operator.apply(result, number);
            }
        }

        @Override
        public void reply(ReplyWriter reply) {
            reply.bulkOrNil(result == null ? null : Slice.of(result.toString()));
        }
    }
}
