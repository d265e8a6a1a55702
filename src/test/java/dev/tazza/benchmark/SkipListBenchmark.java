package dev.tazza.benchmark;

import dev.tazza.bytes.SipHash;
import dev.tazza.encoding.zset.ScoredMembers;
import dev.tazza.encoding.zset.SkipList;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.infra.Blackhole;

/** Members with scores that are spread evenly and come in no order. */
public class SkipListBenchmark extends Microbenchmark {
    @Param({"10000", "1000000"})
    public int size;

    private final Names names = new Names();
    private final SplittableRandom random = new SplittableRandom(2);
    private final SkipList list = new SkipList(new SipHash(1, 2), random);

    @Setup
    public void fill() {
        for (int i = 0; i < size; i++) {
            list.put(names.of(i), random.nextDouble());
        }
    }

    @Benchmark
    public double changeScore() {
        return list.put(names.anyBetween(0, size), random.nextDouble());
    }

    @Benchmark
    public boolean addAndRemove() {
        list.put(names.of(size), random.nextDouble());
        return list.remove(names.of(size));
    }

    @Benchmark
    public int rank() {
        return list.rank(names.anyBetween(0, size));
    }

    @Benchmark
    public void tenFromAScore(Blackhole sink) {
        int from = Math.min(list.countBelow(random.nextDouble(), false), size - 10);
        for (ScoredMembers.Cursor range = list.range(from, from + 10, false); range.next(); ) {
            sink.consume(range.member().length());
        }
    }
}
