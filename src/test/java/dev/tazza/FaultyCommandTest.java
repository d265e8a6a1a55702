package dev.tazza;

import dev.tazza.config.Settings;
import dev.tazza.engine.Command;
import dev.tazza.testing.Cli;
import dev.tazza.testing.ServerProcess;
import dev.tazza.value.ValueType;
import java.time.InstantSource;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;

class FaultyCommandTest {
    @Test
    void aBugInAHandlerIsAnErrorThatChangesNothing() throws Exception {
        Settings settings = new Settings();
        settings.set("bind", "127.0.0.1");
        settings.set("port", Integer.toString(ServerProcess.freePort()));
        Core core = new Core(settings, InstantSource.system());
        DataWiring.install(core);
        core.table.add(Command.command("faulty", call -> {
                    call.db().writeOrCreate(call.arg(1), ValueType.STRING);
                    call.reply().array(2);
                    throw new IllegalStateException("This fault is the test's own");
                })
                .arity(2));
        CountDownLatch ready = new CountDownLatch(1);
        Thread executor = new Thread(() -> core.loop.run(ready::countDown));
        executor.start();
        ready.await();
        try (Cli cli = new Cli(core.listeners.port())) {
            cli.expectError("FAULTY k", "ERR internal error in the 'faulty' command");
            cli.expect("EXISTS k", 0);
        } finally {
            core.scheduler.post(core.lifecycle::stop);
            executor.join();
        }
    }
}
