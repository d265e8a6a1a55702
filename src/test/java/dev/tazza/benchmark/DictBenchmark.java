package dev.tazza.benchmark;

import dev.tazza.bytes.SipHash;
import dev.tazza.bytes.Slice;
import dev.tazza.encoding.arena.Arena;
import dev.tazza.encoding.arena.LengthPrefixed;
import dev.tazza.encoding.dict.Dict;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.infra.Blackhole;

/** One key at a time, with its hashing and without the prefetching that a pipeline gets. */
public class DictBenchmark extends Microbenchmark {
    @Param({"1000", "2000000"})
    public int size;

    private final Names names = new Names();
    private final Arena arena = new Arena();
    private final Dict dict = new Dict(arena, 0, new SipHash(1, 2));
    private long cursor;

    @Setup
    public void fill() {
        for (int i = 0; i < size; i++) {
            Slice key = names.of(i);
            long cell = arena.allocate(LengthPrefixed.sizeOf(key.length()));
            LengthPrefixed.write(arena.page(cell), arena.start(cell), key);
            dict.add(dict.hash(key), cell);
        }
    }

    @Benchmark
    public long hit() {
        Slice key = names.anyBetween(0, size);
        return dict.find(key, dict.hash(key));
    }

    @Benchmark
    public long miss() {
        Slice key = names.anyBetween(size, 2 * size);
        return dict.find(key, dict.hash(key));
    }

    @Benchmark
    public void removeAndAdd() {
        Slice key = names.anyBetween(0, size);
        int hash = dict.hash(key);
        long cell = dict.find(key, hash);
        dict.remove(hash, cell);
        dict.add(hash, cell);
    }

    @Benchmark
    public void scanStep(Blackhole sink) {
        cursor = dict.scan(cursor, sink::consume);
    }
}
