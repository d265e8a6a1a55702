package dev.tazza.resp;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.tazza.bytes.Slice;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class ReplyWriterTest {
    private final ReplyWriter reply = new ReplyWriter();

    @Test
    void lateHeadersAndTruncationAgreeWithAStringAcrossChunks() {
        SplittableRandom random = new SplittableRandom(1);
        for (int round = 0; round < 200; round++) {
            StringBuilder model = new StringBuilder();
            Deque<Integer> marks = new ArrayDeque<>();
            for (int step = 0; step < 60; step++) {
                int choice = random.nextInt(8);
                if (choice < 2) {
                    marks.push((int) reply.begin());
                } else if (choice == 2 && !marks.isEmpty()) {
                    reply.endArray(marks.peek(), step);
                    model.insert(marks.pop(), "*" + step + "\r\n");
                } else if (choice == 3 && !marks.isEmpty()) {
                    reply.truncate(marks.peek());
                    model.setLength(marks.pop());
                } else {
                    String text = Character.toString('0' + step)
                            .repeat(random.nextInt(random.nextInt(8) == 0 ? 40_000 : 3000));
                    reply.bulk(text);
                    model.append('$')
                            .append(text.length())
                            .append("\r\n")
                            .append(text)
                            .append("\r\n");
                }
            }
            assertEquals(model.toString(), reply.contents(new Slice()).toString());
            reply.clear();
        }
    }

    @Test
    void aLineBreakInAnErrorCannotBeginAnotherReply() {
        reply.error("ERR a\r\n+OK");
        assertEquals("-ERR a  +OK\r\n", reply.contents(new Slice()).toString());
    }
}
