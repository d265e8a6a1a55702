package dev.tazza.net;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.buffer.UnpooledByteBufAllocator;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class LoopBuffersTest {
    private record Loan(ByteBuf chunk, ByteBuf content) {}

    @Test
    void aChunkKeepsItsBytesHoweverLongASocketHoldsIt() {
        Random random = new Random(1);
        LoopBuffers buffers = new LoopBuffers();
        UnpooledByteBufAllocator heap = new UnpooledByteBufAllocator(false);
        List<Loan> loans = new ArrayList<>();
        int shared = 0;
        for (int step = 0; step < 1000; step++) {
            byte[] content = new byte[1 + random.nextInt(200_000)];
            random.nextBytes(content);
            ByteBuf chunk = buffers.lendChunk(content.length, heap);
            assertEquals(content.length, chunk.writableBytes());
            shared += chunk.isDirect() ? 1 : 0;
            loans.add(new Loan(chunk.writeBytes(content), Unpooled.wrappedBuffer(content)));
            while (!loans.isEmpty() && (step == 999 || random.nextInt(5) < 3)) {
                Loan loan = loans.remove(random.nextInt(loans.size()));
                assertTrue(ByteBufUtil.equals(loan.content(), loan.chunk()));
                loan.chunk().release();
            }
        }
        buffers.release();
        assertTrue(shared > 500 && shared < 1000, shared + " chunks were shared");
    }
}
