package dev.tazza.persistence.rdb;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.Listpack;
import dev.tazza.encoding.set.IntSet;
import dev.tazza.value.SetValue;
import java.util.PrimitiveIterator;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Sets. An intset is written as it is, and any other as a count and its members. Newer files also hold listpacks. */
final class SetCodec implements ValueCodec<SetValue> {
    /** A member takes a byte of length and, but for one of them, at least another. */
    private static final int MIN_MEMBER_BYTES = 2;

    private final Slice view = new Slice();

    @Override
    public void read(RdbType type, RdbInput in, SetValue set) {
        switch (type) {
            case SET_INTSET -> readIntSet(in, set);
            case SET_LISTPACK -> readListpack(in, set);
            default -> readMembers(in.readCount(), in::readString, in, set);
        }
    }

    @Override
    public RdbType typeOf(SetValue set) {
        return set.isIntSet() ? RdbType.SET_INTSET : RdbType.SET;
    }

    @Override
    public @Nullable Remainder write(SetValue set, RdbOutput out) {
        if (set.isIntSet()) {
            out.writeString(set.slot().view(view));
            return null;
        }
        out.writeLength(set.size());
        return Remainder.ofScan((cursor, sink) -> set.scan(cursor, sink::writeString))
                .begin(out);
    }

    private static void readIntSet(RdbInput in, SetValue set) {
        Slice bytes = in.readString();
        if (!IntSet.isValid(bytes)) {
            throw in.corrupt("Malformed intset");
        }
        set.loadIntSet(bytes);
    }

    private void readListpack(RdbInput in, SetValue set) {
        Listpack listpack = Listpack.copyOf(in.readListpack());
        PrimitiveIterator.OfInt positions =
                IntStream.iterate(listpack.first(), listpack::next).iterator();
        readMembers(listpack.size(), () -> listpack.get(positions.nextInt(), view), in, set);
    }

    private static void readMembers(long count, Supplier<Slice> members, RdbInput in, SetValue set) {
        for (long i = 0; i < count; i++) {
            Slice member = members.get();
            if (i == 0) {
                set.expect(count, member);
                set.reserve(in.reservable(count, MIN_MEMBER_BYTES));
            }
            if (!set.add(member)) {
                throw in.corrupt("Duplicate member of a set");
            }
        }
    }
}
