package dev.tazza.wiring;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.tazza.bytes.Slice;
import dev.tazza.config.Settings;
import dev.tazza.encoding.End;
import dev.tazza.engine.Call;
import dev.tazza.engine.Command;
import dev.tazza.engine.CommandObserver;
import dev.tazza.engine.Flag;
import dev.tazza.engine.Journal;
import dev.tazza.testing.Cli;
import dev.tazza.value.ValueType;
import java.time.InstantSource;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Faults of the server's own, and running out of memory, at the worst moments. */
class FaultyCommandTest {
    private final AtomicInteger losses = new AtomicInteger();
    private Core core;
    private Thread executor;

    @BeforeEach
    void start() throws InterruptedException {
        Settings settings = new Settings();
        settings.set("bind", "127.0.0.1");
        settings.set("port", "0");
        settings.set("save", "");
        settings.launch.takeAnyFreePort();
        core = new Core(settings, InstantSource.system());
        Features.install(core);
        core.table.add(Command.command("faulty", FaultyCommandTest::createAndFail)
                .arity(2)
                .flags(Flag.WRITE));
        core.table.add(Command.command("halfway", FaultyCommandTest::pushAndFail)
                .arity(2)
                .flags(Flag.WRITE));
        core.observers.add(new CommandObserver() {
            @Override
            public void finished(Call call) {
                if (call.arg(0).is("INCR")) {
                    throw new OutOfMemoryError("This fault is the test's own");
                }
            }
        });
        core.journal.connect(Journal.Target.AOF, new Journal.Sink() {
            @Override
            public void append(Slice bytes) {}

            @Override
            public long endUnit() {
                return 0;
            }

            @Override
            public void lose() {
                losses.incrementAndGet();
            }
        });
        CountDownLatch ready = new CountDownLatch(1);
        executor = new Thread(() -> core.loop.run(ready::countDown));
        executor.start();
        ready.await();
    }

    @AfterEach
    void stop() throws InterruptedException {
        core.scheduler.post(core.lifecycle::stop);
        executor.join();
    }

    @Test
    void aBugInAHandlerIsAnErrorThatChangesNothing() {
        try (Cli cli = new Cli(core.listeners.port())) {
            cli.expectError("FAULTY k", "ERR internal error in the 'faulty' command");
            cli.expect("EXISTS k", 0);
            assertEquals(0, losses.get());
        }
    }

    @Test
    void aChangeThatIsLeftHalfMadeVoidsTheLog() {
        try (Cli cli = new Cli(core.listeners.port())) {
            cli.expectError("HALFWAY list", "OOM");
            assertEquals(0, losses.get());
            cli.run("RPUSH list a");
            cli.expectError("HALFWAY list", "OOM");
            assertEquals(1, losses.get());
        }
    }

    @Test
    void aFaultAfterTheHandlerClosesTheClientAndRunsNothingTwice() {
        try (Cli cli = new Cli(core.listeners.port());
                Cli other = new Cli(core.listeners.port())) {
            cli.send("INCR k");
            cli.expectClosed();
            other.expect("GET k", "1");
        }
    }

    private static void createAndFail(Call call) {
        call.db().writeOrCreate(call.arg(1), ValueType.STRING);
        call.reply().array(2);
        throw new IllegalStateException("This fault is the test's own");
    }

    private static void pushAndFail(Call call) {
        call.db().writeOrCreate(call.arg(1), ValueType.LIST).push(End.TAIL, call.arg(1));
        throw new OutOfMemoryError("This fault is the test's own");
    }
}
