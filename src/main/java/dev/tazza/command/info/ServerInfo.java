package dev.tazza.command.info;

import dev.tazza.bytes.Crc64;
import dev.tazza.bytes.Doubles;
import dev.tazza.bytes.Slice;
import dev.tazza.config.Settings;
import dev.tazza.engine.Version;
import dev.tazza.engine.report.InfoSections;
import dev.tazza.engine.report.InfoSections.Fields;
import dev.tazza.engine.report.InfoSections.Section;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.temporal.ChronoUnit;
import java.util.HexFormat;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;

/** The sections of INFO that describe the process. */
public final class ServerInfo {
    private static final int RUN_ID_BYTES = 20;
    private static final String JAVA_VERSION = Runtime.version().toString();
    private static final String BUILD_ID = buildId();
    private static final String SYSTEM = System.getProperty("os.name") + " " + System.getProperty("os.version") + " "
            + System.getProperty("os.arch");
    private static final String EXECUTABLE = Slice.ofUtf8(
                    Path.of(System.getProperty("java.home"), "bin", "java").toString())
            .toString();

    private final Settings settings;
    private final InstantSource clock;
    private final Supplier<String> transport;
    private final IntSupplier port;
    private final String runId;
    private final Sampled<ProcessFigures.CpuSeconds> processCpu = new Sampled<>(ProcessFigures::processCpu);
    private final Sampled<Optional<ProcessFigures.CpuSeconds>> threadCpu = new Sampled<>(ProcessFigures::threadCpu);
    private final long startNanos = System.nanoTime();

    public ServerInfo(
            Settings settings,
            InstantSource clock,
            RandomGenerator random,
            Supplier<String> transport,
            IntSupplier port) {
        this.settings = settings;
        this.clock = clock;
        this.transport = transport;
        this.port = port;
        byte[] id = new byte[RUN_ID_BYTES];
        random.nextBytes(id);
        runId = HexFormat.of().formatHex(id);
    }

    public void addTo(InfoSections info) {
        info.add(Section.SERVER, this::server);
        info.add(Section.CPU, this::cpu);
        info.add(Section.CLUSTER, fields -> fields.put("cluster_enabled", settings.cluster.clusterEnabled.get()));
    }

    private void server(Fields fields) {
        Instant now = clock.instant();
        Duration uptime = Duration.ofNanos(System.nanoTime() - startNanos);
        fields.put("redis_version", Version.REDIS)
                // As from a Redis that was built outside a checkout.
                .put("redis_git_sha1", "00000000")
                .put("redis_git_dirty", false)
                .put("redis_build_id", BUILD_ID)
                .put("redis_mode", settings.cluster.clusterEnabled.get() ? "cluster" : "standalone")
                .put("os", SYSTEM)
                .put("arch_bits", System.getProperty("sun.arch.data.model", "64"))
                .put("monotonic_clock", "System.nanoTime")
                .put("multiplexing_api", transport.get())
                .put("process_id", ProcessHandle.current().pid())
                .put("process_supervised", settings.general.supervised.get().isBySystemd() ? "systemd" : "no")
                .put("run_id", runId)
                .put("tcp_port", port.getAsInt())
                .put("server_time_usec", ChronoUnit.MICROS.between(Instant.EPOCH, now))
                .put("uptime_in_seconds", uptime.toSeconds())
                .put("uptime_in_days", uptime.toDays())
                .put("hz", settings.general.hz.get())
                .put("configured_hz", settings.general.hz.get())
                .put("lru_clock", now.getEpochSecond() % (1 << 24))
                .put("executable", EXECUTABLE)
                .put(
                        "config_file",
                        Slice.ofUtf8(Objects.toString(settings.launch.file(), ""))
                                .toString())
                .put("io_threads_active", settings.network.ioThreads.get() > 1)
                .put("tazza_version", Version.TAZZA)
                .put("java_version", JAVA_VERSION);
        if (!settings.general.availabilityZone.isEmpty()) {
            fields.put("availability_zone", settings.general.availabilityZone.get());
        }
    }

    /** Equal for two servers of one release on one Java runtime. */
    private static String buildId() {
        Slice build = Slice.of(Version.TAZZA + " " + JAVA_VERSION);
        return HexFormat.of().toHexDigits(Crc64.update(0, build.array(), build.offset(), build.length()));
    }

    private void cpu(Fields fields) {
        putCpu(fields, "", processCpu.get());
        putCpu(fields, "_children", new ProcessFigures.CpuSeconds(0, 0));
        threadCpu.get().ifPresent(seconds -> putCpu(fields, "_main_thread", seconds));
    }

    private static void putCpu(Fields fields, String suffix, ProcessFigures.CpuSeconds seconds) {
        fields.put("used_cpu_sys" + suffix, Doubles.fixed(seconds.system(), 6));
        fields.put("used_cpu_user" + suffix, Doubles.fixed(seconds.user(), 6));
    }
}
