package dev.tazza.frameworks;

import dev.tazza.testing.Await;
import dev.tazza.testing.Cli;
import dev.tazza.testing.Programs;
import dev.tazza.testing.ServerProcess;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Node.js, Python and Ruby libraries. The programs in src/test/clients make the assertions. */
class ForeignFrameworksTest {
    /** Debian's modules are not visible to another Python that may come first on the path. */
    private static final String PYTHON = "/usr/bin/python3";

    private static final Path PYTHON_MODULES = Path.of("/usr/lib/python3/dist-packages");

    @TempDir
    Path directory;

    @ParameterizedTest
    @EnumSource
    void bullMqFinishesItsJobsAcrossACrash(Backend backend) throws Exception {
        try (ServerProcess server = backend.start(directory, "--appendonly", "yes", "--appendfsync", "always");
                ClientProcess bullMq = ClientProcess.node(server, "bullmq.mjs")) {
            Cli cli = server.connect();
            Await.until("the jobs to be queued", () -> {
                bullMq.assertRunning();
                return "1".equals(cli.call("GET crash-now").plain());
            });
            server.kill();
            server.start();
            server.connect().run("SET restarted 1");
            bullMq.assertSucceeds();
        }
    }

    @ParameterizedTest
    @EnumSource
    void nodeRedisSpeaksBothProtocols(Backend backend) throws Exception {
        try (ServerProcess server = backend.start(directory);
                ClientProcess nodeRedis = ClientProcess.node(server, "node-redis.mjs")) {
            nodeRedis.assertSucceeds();
        }
    }

    @ParameterizedTest
    @EnumSource
    void celeryRunsItsTasks(Backend backend) throws Exception {
        for (String module : List.of("celery", "redis")) {
            Programs.assume(Files.exists(PYTHON_MODULES.resolve(module)), "python3-" + module + " is not installed");
        }
        try (ServerProcess server = backend.start(directory);
                ClientProcess worker = new ClientProcess(
                        server,
                        "python",
                        PYTHON,
                        "-m",
                        "celery",
                        "--app=tasks",
                        "worker",
                        "--pool=solo",
                        "--without-mingle");
                ClientProcess driver = new ClientProcess(server, "python", PYTHON, "test_celery.py")) {
            driver.assertSucceeds(worker);
        }
    }

    @ParameterizedTest
    @EnumSource
    void sidekiqRunsItsJobs(Backend backend) throws Exception {
        String sidekiq = Programs.require("sidekiq");
        try (ServerProcess server = backend.start(directory);
                ClientProcess worker =
                        new ClientProcess(server, "ruby", sidekiq, "--require", "./jobs.rb", "--concurrency", "4");
                ClientProcess driver = new ClientProcess(server, "ruby", Programs.require("ruby"), "drive.rb")) {
            driver.assertSucceeds(worker);
        }
    }
}
