package dev.tazza.command;

import dev.tazza.bytes.Slice;
import dev.tazza.engine.Arguments;
import dev.tazza.resp.CommandError;
import dev.tazza.resp.ReplyWriter;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;

/** A random choice of members, as SRANDMEMBER and its kin make it: distinct ones, or with repeats if the count is negative. */
public record Sample(long count) {
    /** More repeats would make a reply of over 12 GB, which no output limit lets through. */
    private static final long MAX_REPEATS = Integer.MAX_VALUE;

    /** Drawing until enough are distinct beats a walk over everything only while few are wanted. */
    private static final int MEMBERS_PER_DRAW = 3;

    /** A collection that is not empty. What it hands out may be on loan until the next call. */
    public interface Population<T> {
        long size();

        /** Chosen uniformly. */
        T random();

        void forEach(Consumer<T> visitor);

        /** What tells {@code member} from the others. */
        Slice nameOf(T member);
    }

    public static Sample parse(Slice count) {
        return new Sample(Arguments.toLong(count, -Long.MAX_VALUE, Long.MAX_VALUE));
    }

    /** How many members {@link #draw} gives out of {@code size}. Refuses a number that could never be sent. */
    public long length(long size) {
        if (-count > MAX_REPEATS) {
            throw CommandError.of("value is out of range");
        }
        return count < 0 ? -count : Math.min(count, size);
    }

    /** Hands each chosen member to {@code writer}, and gives up on repeats once the reply has overflowed. */
    public <T> void draw(Population<T> members, RandomGenerator random, ReplyWriter reply, Consumer<T> writer) {
        long wanted = length(members.size());
        if (count < 0) {
            for (long i = 0; i < wanted && !reply.overflowed(); i++) {
                writer.accept(members.random());
            }
        } else if (wanted > members.size() / MEMBERS_PER_DRAW) {
            members.forEach(new Selection<>(wanted, members.size(), random, writer));
        } else {
            Set<Slice> drawn = new HashSet<>();
            while (drawn.size() < wanted) {
                T member = members.random();
                if (drawn.add(members.nameOf(member).copy())) {
                    writer.accept(member);
                }
            }
        }
    }

    /** Takes each member with the chance "still wanted over still to come", which makes every subset as likely. */
    private static final class Selection<T> implements Consumer<T> {
        private final RandomGenerator random;
        private final Consumer<T> writer;
        private long wanted;
        private long toCome;

        Selection(long wanted, long size, RandomGenerator random, Consumer<T> writer) {
            this.wanted = wanted;
            this.toCome = size;
            this.random = random;
            this.writer = writer;
        }

        @Override
        public void accept(T member) {
            if (random.nextLong(toCome--) < wanted) {
                wanted--;
                writer.accept(member);
            }
        }
    }
}
