package dev.tazza.benchmark;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.End;
import dev.tazza.encoding.Listpack;
import dev.tazza.encoding.Sds;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** Elements of 16 bytes, as many as in a small hash and in a full node of a list. */
public class ListpackBenchmark extends Microbenchmark {
    @Param({"16", "450"})
    public int size;

    private final Names names = new Names();
    private final Listpack listpack = new Listpack(new Sds());
    private final Slice loan = new Slice();

    @Setup
    public void fill() {
        listpack.clear();
        for (int i = 0; i < size; i++) {
            listpack.append(names.of(i));
        }
    }

    @Benchmark
    public int find() {
        return listpack.find(listpack.first(), names.anyBetween(0, size), 1);
    }

    @Benchmark
    public boolean walk() {
        return listpack.walk(listpack.first(), size, End.TAIL, loan, element -> element.length() > 0);
    }

    @Benchmark
    public void pushAndPop() {
        listpack.push(End.TAIL, names.of(size));
        listpack.drop(End.TAIL, 1);
    }
}
