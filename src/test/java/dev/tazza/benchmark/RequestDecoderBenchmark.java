package dev.tazza.benchmark;

import dev.tazza.bytes.Slice;
import dev.tazza.resp.RequestBatch;
import dev.tazza.resp.RequestDecoder;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;

/** A pipeline of SETs that arrives in one read. The figure is for each request. */
public class RequestDecoderBenchmark extends Microbenchmark {
    private static final int PIPELINE = 16;

    @Param({"16", "1000"})
    public int valueBytes;

    private final RequestDecoder decoder = new RequestDecoder();
    private final ByteBuf input = Unpooled.directBuffer();

    @Setup
    public void encode() {
        String request = "*3\r\n$3\r\nSET\r\n$16\r\nkey:000000000001\r\n$" + valueBytes + "\r\n"
                + "v".repeat(valueBytes) + "\r\n";
        input.writeBytes(Slice.of(request.repeat(PIPELINE)).toBytes());
    }

    @TearDown
    public void release() {
        input.release();
    }

    @Benchmark
    @OperationsPerInvocation(PIPELINE)
    public int decode() {
        decoder.append(input);
        RequestBatch batch = decoder.decode(Integer.MAX_VALUE, true);
        int requests = batch.requests();
        decoder.recycle(batch);
        return requests;
    }
}
