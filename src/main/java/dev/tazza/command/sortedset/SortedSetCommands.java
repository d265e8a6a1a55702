package dev.tazza.command.sortedset;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Flag.DENY_OOM;
import static dev.tazza.engine.Flag.FAST;
import static dev.tazza.engine.Flag.READ_ONLY;
import static dev.tazza.engine.Flag.WRITE;
import static dev.tazza.engine.KeyFlag.ACCESS;
import static dev.tazza.engine.KeyFlag.DELETE;
import static dev.tazza.engine.KeyFlag.RO;
import static dev.tazza.engine.KeyFlag.RW;
import static dev.tazza.engine.KeyFlag.UPDATE;
import static dev.tazza.value.ValueType.SORTED_SET;

import dev.tazza.bytes.Slice;
import dev.tazza.command.support.NamedRemoval;
import dev.tazza.command.support.RandomSample;
import dev.tazza.command.support.Scan;
import dev.tazza.encoding.zset.ScoredMembers;
import dev.tazza.engine.Arguments;
import dev.tazza.engine.Call;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Group;
import dev.tazza.keyspace.Event;
import dev.tazza.resp.CommandError;
import dev.tazza.resp.ReplyWriter;
import dev.tazza.value.SortedSetValue;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** Adding, removing and looking up the members of a sorted set by name. */
public final class SortedSetCommands implements CommandFamily {
    /** Members have been added or given new scores. */
    public static final Event ZADD = new Event("zadd", SORTED_SET);

    private static final Event ZINCR = new Event("zincr", SORTED_SET);
    private static final Event ZREM = new Event("zrem", SORTED_SET);

    private final RandomGenerator random;
    private final AddOptions options = new AddOptions();
    private final double[] fewScores = new double[16];

    public SortedSetCommands(RandomGenerator random) {
        this.random = random;
    }

    @Override
    public Group group() {
        return Group.SORTED_SET;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(command("zadd", call -> add(call, false))
                .arity(-4)
                .flags(WRITE, DENY_OOM, FAST)
                .key(1, RW, UPDATE)
                .element(3)
                .since("1.2.0")
                .syntax("key [NX | XX] [GT | LT] [CH] [INCR] score:double member [score:double member ...]")
                .summary("Gives members their scores, adding those that are new."));
        table.add(command("zincrby", call -> add(call, true))
                .arity(4)
                .flags(WRITE, DENY_OOM, FAST)
                .key(1, RW, ACCESS, UPDATE)
                .element(3)
                .since("1.2.0")
                .syntax("key increment:double member")
                .summary("Adds to a member's score, which starts at zero."));
        table.add(command("zrem", this::remove)
                .arity(-3)
                .flags(WRITE, FAST)
                .key(1, RW, DELETE)
                .element(2)
                .since("1.2.0")
                .syntax("key member [member ...]")
                .summary("Takes members out of a sorted set."));
        table.add(command("zcard", this::size)
                .arity(2)
                .flags(READ_ONLY, FAST)
                .key(1, RO)
                .since("1.2.0")
                .syntax("key")
                .summary("Counts the members of a sorted set."));
        table.add(command("zscore", this::score)
                .arity(3)
                .flags(READ_ONLY, FAST)
                .key(1, RO, ACCESS)
                .element(2)
                .since("1.2.0")
                .syntax("key member")
                .summary("Looks up a member's score."));
        table.add(command("zmscore", this::scores)
                .arity(-3)
                .flags(READ_ONLY, FAST)
                .key(1, RO, ACCESS)
                .since("6.2.0")
                .syntax("key member [member ...]")
                .summary("Looks up the scores of several members."));
        table.add(command("zrank", call -> rank(call, false))
                .arity(-3)
                .flags(READ_ONLY, FAST)
                .key(1, RO, ACCESS)
                .element(2)
                .since("2.0.0")
                .syntax("key member [WITHSCORE]")
                .summary("Tells how many members sort before a member."));
        table.add(command("zrevrank", call -> rank(call, true))
                .arity(-3)
                .flags(READ_ONLY, FAST)
                .key(1, RO, ACCESS)
                .element(2)
                .since("2.0.0")
                .syntax("key member [WITHSCORE]")
                .summary("Tells how many members sort after a member."));
        table.add(command("zrandmember", this::pick)
                .arity(-2)
                .flags(READ_ONLY)
                .key(1, RO, ACCESS)
                .tips("nondeterministic_output")
                .since("6.2.0")
                .syntax("key [count:integer [WITHSCORES]]")
                .summary("Picks members at random; a negative count allows repeats."));
        table.add(command("zscan", this::scan)
                .arity(-3)
                .flags(READ_ONLY)
                .key(1, RO, ACCESS)
                .tips("nondeterministic_output")
                .since("2.8.0")
                .syntax("key cursor:integer [MATCH pattern:pattern] [COUNT count:integer] [NOSCORES]")
                .summary("Walks the members and their scores, a few at each call."));
    }

    private void add(Call call, boolean increment) {
        int first = options.read(call, increment);
        int pairs = (call.count() - first) / 2;
        double[] scores = pairs <= fewScores.length ? fewScores : new double[pairs];
        for (int i = 0; i < pairs; i++) {
            scores[i] = call.doubleArg(first + 2 * i);
        }
        SortedSetValue set = call.db().writeOrCreate(call.key(), SORTED_SET);
        set.expect(pairs);
        int added = 0;
        int changed = 0;
        for (int i = 0; i < pairs; i++) {
            Slice member = call.arg(first + 2 * i + 1);
            scores[i] = options.outcome(set, member, scores[i]);
            if (!Double.isNaN(scores[i])) {
                double former = set.put(member, scores[i]);
                added += Double.isNaN(former) ? 1 : 0;
                changed += former != scores[i] ? 1 : 0;
            }
        }
        if (changed > 0) {
            call.changed(set, options.increments ? ZINCR : ZADD, changed);
        }
        if (options.increments) {
            writeScore(call.reply(), scores[0]);
        } else {
            call.reply().integer(options.countsChanges ? changed : added);
        }
    }

    private void remove(Call call) {
        NamedRemoval.run(call, SORTED_SET, SortedSetValue::remove, ZREM);
    }

    private void size(Call call) {
        SortedSetValue set = read(call);
        call.reply().integer(set == null ? 0 : set.size());
    }

    private void score(Call call) {
        writeScoresOfNamed(call, read(call));
    }

    private void scores(Call call) {
        SortedSetValue set = read(call);
        call.reply().array(call.count() - 2);
        writeScoresOfNamed(call, set);
    }

    private void rank(Call call, boolean reversed) {
        if (call.count() > 4) {
            throw CommandError.wrongArity(reversed ? "zrevrank" : "zrank");
        }
        Arguments args = call.argumentsFrom(3);
        boolean withScore = args.take("WITHSCORE");
        args.end();
        SortedSetValue set = read(call);
        int rank = set == null ? -1 : set.rank(call.arg(2));
        ReplyWriter reply = call.reply();
        if (set == null || rank < 0) {
            if (withScore) {
                reply.nilArray();
            } else {
                reply.nil();
            }
            return;
        }
        if (withScore) {
            reply.array(2);
        }
        reply.integer(reversed ? set.size() - 1 - rank : rank);
        if (withScore) {
            reply.real(set.score(call.arg(2)));
        }
    }

    private void pick(Call call) {
        RandomSample sample = new RandomSample(call, "WITHSCORES");
        SortedSetValue set = read(call);
        sample.reply(set == null ? null : new MemberPool(set, random), random);
    }

    private void scan(Call call) {
        long cursor = Scan.cursor(call.arg(2));
        SortedSetValue set = read(call);
        if (set == null) {
            Scan.replyEmpty(call);
        } else {
            Scan scan = Scan.ofMembers(call);
            scan.run(cursor, at -> set.scanFinely(at, scan::offer));
        }
    }

    private static @Nullable SortedSetValue read(Call call) {
        return call.db().read(call.key(), SORTED_SET);
    }

    private static void writeScoresOfNamed(Call call, @Nullable SortedSetValue set) {
        for (int i = 2; i < call.count(); i++) {
            writeScore(call.reply(), set == null ? Double.NaN : set.score(call.arg(i)));
        }
    }

    private static void writeScore(ReplyWriter reply, double score) {
        if (Double.isNaN(score)) {
            reply.nil();
        } else {
            reply.real(score);
        }
    }

    private record MemberPool(SortedSetValue set, RandomGenerator random)
            implements RandomSample.Pool<ScoredMembers.Cursor> {
        @Override
        public long size() {
            return set.size();
        }

        @Override
        public ScoredMembers.Cursor draw() {
            int rank = random.nextInt(set.size());
            ScoredMembers.Cursor drawn = set.range(rank, rank + 1, false);
            drawn.next();
            return drawn;
        }

        @Override
        public void forEach(Consumer<ScoredMembers.Cursor> visitor) {
            for (ScoredMembers.Cursor all = set.all(); all.next(); ) {
                visitor.accept(all);
            }
        }

        @Override
        public Slice nameOf(ScoredMembers.Cursor element) {
            return element.member();
        }

        @Override
        public void writePartner(ScoredMembers.Cursor element, ReplyWriter reply) {
            reply.real(element.score());
        }
    }
}
