package dev.tazza.console.overview;

import dev.tazza.bytes.Slice;
import dev.tazza.console.access.Viewer;
import dev.tazza.console.keys.Text;
import dev.tazza.engine.report.CommandLog;
import dev.tazza.engine.report.InfoSections;
import dev.tazza.engine.report.InfoSections.Section;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Takes readings of the server. It keeps none: the page makes its charts from the differences between them. */
public final class Overview {
    private static final List<Section> SECTIONS = List.of(
            Section.SERVER,
            Section.CLIENTS,
            Section.MEMORY,
            Section.PERSISTENCE,
            Section.STATS,
            Section.REPLICATION,
            Section.CLUSTER,
            Section.KEYSPACE);

    private static final int SLOW_COMMANDS = 10;
    private static final int MAX_WORDS = 8;
    private static final int MAX_WORD_BYTES = 128;

    /** A part is left out if the user may not run the command that it stands for. */
    public record Reading(
            @Nullable Map<String, String> info,
            @Nullable Latencies latencies,
            @Nullable List<Shard> shards,
            @Nullable List<SlowCommand> slowLog,
            HotKeys.@Nullable Ranking hotKeys) {}

    record SlowCommand(long id, long unixSeconds, long micros, List<Text> words, boolean more, String client) {}

    private final InfoSections info;
    private final CommandLog slowLog;
    private final HotKeys hotKeys;
    private final @Nullable Supplier<List<Shard>> shards;

    /** {@code shards} is null outside a cluster. */
    public Overview(InfoSections info, CommandLog slowLog, HotKeys hotKeys, @Nullable Supplier<List<Shard>> shards) {
        this.shards = shards;
        this.info = info;
        this.slowLog = slowLog;
        this.hotKeys = hotKeys;
    }

    /** Hot keys belong to no database, so {@code db} chooses the rules that they are shown by. */
    public Reading read(Viewer viewer, int db) {
        boolean informed = viewer.may("info");
        return new Reading(
                informed ? fields() : null,
                informed ? Latencies.of(viewer.table()) : null,
                shards != null && viewer.may("cluster|nodes") ? shards.get() : null,
                viewer.may("slowlog|get") ? slowCommands() : null,
                viewer.may("hotkeys|get") ? hotKeys.ranking(viewer.visibleKeys(db)) : null);
    }

    public void watchHotKeys(Viewer viewer) {
        hotKeys.watch(viewer);
    }

    private Map<String, String> fields() {
        Map<String, String> fields = new HashMap<>();
        SECTIONS.forEach(section -> fields.putAll(info.read(section)));
        return fields;
    }

    private List<SlowCommand> slowCommands() {
        return slowLog.newestFirst().stream()
                .limit(SLOW_COMMANDS)
                .map(entry -> new SlowCommand(
                        entry.id(),
                        entry.unixSeconds(),
                        entry.amount(),
                        entry.words().stream()
                                .limit(MAX_WORDS)
                                .map(word -> Text.of(Slice.of(word), MAX_WORD_BYTES))
                                .toList(),
                        entry.words().size() > MAX_WORDS,
                        entry.clientName().isEmpty() ? entry.address() : entry.clientName()))
                .toList();
    }
}
