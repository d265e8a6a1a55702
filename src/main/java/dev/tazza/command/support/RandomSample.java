package dev.tazza.command.support;

import dev.tazza.bytes.Slice;
import dev.tazza.engine.Arguments;
import dev.tazza.engine.Call;
import dev.tazza.resp.CommandError;
import dev.tazza.resp.ReplyWriter;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * One call of SRANDMEMBER, HRANDFIELD or ZRANDMEMBER. Without a count it asks for one element; with a positive count,
 * for distinct ones; with a negative count, for so many independent draws.
 */
public final class RandomSample {
    /** A collection to pick from. An element is on loan until the next. */
    public interface Pool<T> {
        long size();

        /** An element chosen uniformly. */
        T draw();

        void forEach(Consumer<T> visitor);

        Slice nameOf(T element);

        /** Writes what follows the name if that was asked for: a value or a score. */
        default void writePartner(T element, ReplyWriter reply) {}
    }

    /** Drawing until enough are distinct wastes little while no more than one element in this many is wanted. */
    private static final int SPARSE_RATIO = 3;

    /** More would make a reply of over 12 GB, so they are refused at once and not when the output limit is reached. */
    private static final long MAX_DRAWS = Integer.MAX_VALUE;

    private final ReplyWriter reply;
    private final boolean counted;
    private final long count;
    private final boolean withPartners;

    /** {@code partnerKeyword} is the option that may follow the count, if the command has one. */
    public RandomSample(Call call, @Nullable String partnerKeyword) {
        reply = call.reply();
        Arguments args = call.argumentsFrom(2);
        if (partnerKeyword == null && args.remaining() > 1) {
            throw CommandError.syntax();
        }
        counted = args.hasNext();
        count = counted ? Arguments.toLong(args.next(), -Long.MAX_VALUE, Long.MAX_VALUE) : 1;
        withPartners = partnerKeyword != null && args.take(partnerKeyword);
        args.end();
        if (withPartners && Math.abs(count) > Long.MAX_VALUE / 2) {
            throw CommandError.of("value is out of range");
        }
    }

    /** Replies from {@code pool}, which is null for a missing key and otherwise not empty. */
    public <T> void reply(@Nullable Pool<T> pool, RandomGenerator random) {
        if (!counted) {
            reply.bulkOrNil(pool == null ? null : pool.nameOf(pool.draw()));
        } else if (pool == null) {
            reply.array(0);
        } else if (-count > MAX_DRAWS) {
            throw CommandError.of("value is out of range");
        } else if (count < 0) {
            Pairs.begin(reply, -count, withPartners);
            for (long left = -count; left > 0 && !reply.overflowed(); left--) {
                write(pool, pool.draw());
            }
        } else {
            long wanted = Math.min(count, pool.size());
            Pairs.begin(reply, wanted, withPartners);
            if (wanted * SPARSE_RATIO <= pool.size()) {
                drawDistinct(pool, wanted);
            } else {
                selectInPassing(pool, wanted, random);
            }
        }
    }

    private <T> void drawDistinct(Pool<T> pool, long wanted) {
        Set<Slice> seen = new HashSet<>();
        while (seen.size() < wanted) {
            T element = pool.draw();
            if (seen.add(pool.nameOf(element).copy())) {
                write(pool, element);
            }
        }
    }

    /** Takes each element with the chance "still wanted over still to come", so all subsets are as likely. */
    private <T> void selectInPassing(Pool<T> pool, long wanted, RandomGenerator random) {
        pool.forEach(new Consumer<>() {
            private long toCome = pool.size();
            private long toTake = wanted;

            @Override
            public void accept(T element) {
                if (random.nextLong(toCome--) < toTake) {
                    toTake--;
                    write(pool, element);
                }
            }
        });
    }

    private <T> void write(Pool<T> pool, T element) {
        Pairs.name(reply, pool.nameOf(element), withPartners);
        if (withPartners) {
            pool.writePartner(element, reply);
        }
    }
}
