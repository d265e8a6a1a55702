package dev.tazza.net;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.tazza.config.Settings;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOutboundHandlerAdapter;
import io.netty.channel.embedded.EmbeddedChannel;
import java.lang.reflect.Proxy;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class ConnectionTest {
    @Test
    void aPeerThatNeverTakesItsLastReplyIsCutOff() {
        EmbeddedChannel channel = new EmbeddedChannel(new ChannelOutboundHandlerAdapter() {
            @Override
            public void flush(ChannelHandlerContext context) {}
        });
        channel.freezeTime();
        Connection.Listener deaf = (Connection.Listener) Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {Connection.Listener.class},
                (self, method, arguments) -> null);
        Connection connection = new Connection(channel, deaf, new Settings().network.protoMaxBulkLen);
        connection.write(Unpooled.copiedBuffer("+OK\r\n", ISO_8859_1));
        connection.close(true);

        channel.advanceTimeBy(Connection.LINGER_SECONDS - 1, TimeUnit.SECONDS);
        channel.runPendingTasks();
        assertTrue(channel.isOpen());
        channel.advanceTimeBy(1, TimeUnit.SECONDS);
        channel.runPendingTasks();
        assertFalse(channel.isOpen());
    }
}
