package dev.tazza.command.geo;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Flag.DENY_OOM;
import static dev.tazza.engine.Flag.READ_ONLY;
import static dev.tazza.engine.Flag.WRITE;
import static dev.tazza.engine.KeyFlag.ACCESS;
import static dev.tazza.engine.KeyFlag.RO;
import static dev.tazza.engine.KeyFlag.RW;
import static dev.tazza.engine.KeyFlag.UPDATE;
import static dev.tazza.value.ValueType.SORTED_SET;

import dev.tazza.bytes.Slice;
import dev.tazza.command.sortedset.SortedSetCommands;
import dev.tazza.engine.Arguments;
import dev.tazza.engine.Call;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Effect;
import dev.tazza.engine.Group;
import dev.tazza.keyspace.Event;
import dev.tazza.resp.CommandError;
import dev.tazza.value.SortedSetValue;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Adding places, and asking where they are. */
public final class GeoCommands implements CommandFamily {

    private static final int WORDS_PER_PLACE = 3;

    private record AddOptions(boolean onlyNew, boolean onlyExisting, boolean countMoved) {
        static AddOptions read(Arguments arguments) {
            boolean onlyNew = false;
            boolean onlyExisting = false;
            boolean countMoved = false;
            while (true) {
                if (arguments.take("NX")) {
                    onlyNew = true;
                } else if (arguments.take("XX")) {
                    onlyExisting = true;
                } else if (arguments.take("CH")) {
                    countMoved = true;
                } else {
                    return new AddOptions(onlyNew, onlyExisting, countMoved);
                }
            }
        }

        boolean allow(SortedSetValue places, Slice member) {
            return !(onlyNew || onlyExisting) || Double.isNaN(places.score(member)) == onlyNew;
        }
    }

    @Override
    public Group group() {
        return Group.GEO;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(command("geoadd", this::add)
                .arity(-5)
                .flags(WRITE, DENY_OOM)
                .key(1, RW, UPDATE)
                .since("3.2.0")
                .syntax("key [NX | XX] [CH] longitude:double latitude:double member "
                        + "[longitude:double latitude:double member ...]")
                .summary("Adds members to a sorted set, or moves them, by their positions."));
        table.add(command("geopos", this::positions)
                .arity(-2)
                .flags(READ_ONLY)
                .key(1, RO, ACCESS)
                .since("3.2.0")
                .syntax("key [member [member ...]]")
                .summary("Returns the longitude and latitude of members."));
        table.add(command("geohash", this::hashes)
                .arity(-2)
                .flags(READ_ONLY)
                .key(1, RO, ACCESS)
                .since("3.2.0")
                .syntax("key [member [member ...]]")
                .summary("Returns the positions of members as standard geohashes."));
        table.add(command("geodist", this::distance)
                .arity(-4)
                .flags(READ_ONLY)
                .key(1, RO, ACCESS)
                .since("3.2.0")
                .syntax("key member1 member2 [M | KM | FT | MI]")
                .summary("Measures the distance between two members."));
    }

    static @Nullable Position positionOf(@Nullable SortedSetValue places, Slice member) {
        double score = places == null ? Double.NaN : places.score(member);
        return Double.isNaN(score) ? null : Geohash.positionOf(score);
    }

    private void add(Call call) {
        Arguments arguments = call.argumentsFrom(2);
        AddOptions options = AddOptions.read(arguments);
        if (!arguments.hasNext()
                || arguments.remaining() % WORDS_PER_PLACE != 0
                || (options.onlyNew && options.onlyExisting)) {
            throw CommandError.syntax();
        }
        int first = arguments.position();
        long[] scores = new long[arguments.remaining() / WORDS_PER_PLACE];
        for (int i = 0; i < scores.length; i++) {
            scores[i] = Geohash.scoreOf(Position.read(arguments));
            arguments.next();
        }
        SortedSetValue places = options.onlyExisting
                ? call.db().write(call.key(), SORTED_SET)
                : call.db().writeOrCreate(call.key(), SORTED_SET);
        call.reply().integer(places == null ? 0 : put(call, places, options, first, scores));
    }

    private static long put(Call call, SortedSetValue places, AddOptions options, int first, long[] scores) {
        places.expect(scores.length);
        long added = 0;
        long changed = 0;
        for (int i = 0; i < scores.length; i++) {
            if (options.allow(places, member(call, first, i))) {
                double former = places.put(member(call, first, i), (double) scores[i]);
                added += Double.isNaN(former) ? 1 : 0;
                changed += former != (double) scores[i] ? 1 : 0;
            }
        }
        call.changed(places, changed > 0 ? SortedSetCommands.ZADD : Event.UNANNOUNCED, changed);
        if (changed > 0) {
            Effect effect = call.propagateAs("ZADD").add(call, 1, first);
            for (int i = 0; i < scores.length; i++) {
                effect.add(scores[i]).add(member(call, first, i));
            }
            effect.end();
        }
        return options.countMoved ? changed : added;
    }

    private static Slice member(Call call, int first, int place) {
        return call.arg(first + WORDS_PER_PLACE * place + 2);
    }

    private void positions(Call call) {
        describeEach(call, position -> position.writeTo(call.reply()), call.reply()::nilArray);
    }

    private void hashes(Call call) {
        describeEach(call, position -> call.reply().bulk(Geohash.text(position)), call.reply()::nil);
    }

    private static void describeEach(Call call, Consumer<Position> found, Runnable missing) {
        SortedSetValue places = call.db().read(call.key(), SORTED_SET);
        call.reply().array(call.count() - 2L);
        for (int i = 2; i < call.count(); i++) {
            Optional.ofNullable(positionOf(places, call.arg(i))).ifPresentOrElse(found, missing);
        }
    }

    private void distance(Call call) {
        if (call.count() > 5) {
            throw CommandError.syntax();
        }
        DistanceUnit unit = call.count() == 5 ? DistanceUnit.named(call.arg(4)) : DistanceUnit.M;
        SortedSetValue places = call.db().read(call.key(), SORTED_SET);
        Position from = positionOf(places, call.arg(2));
        Position to = positionOf(places, call.arg(3));
        if (from == null || to == null) {
            call.reply().nil();
        } else {
            unit.write(call.reply(), from.metersTo(to));
        }
    }
}
