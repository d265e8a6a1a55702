package dev.tazza.command.info;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Flag.FAST;
import static dev.tazza.engine.Flag.LOADING;
import static dev.tazza.engine.Flag.READ_ONLY;
import static dev.tazza.engine.Flag.STALE;

import dev.tazza.acl.AclCategory;
import dev.tazza.bytes.Slice;
import dev.tazza.engine.Arguments;
import dev.tazza.engine.Call;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Group;
import dev.tazza.engine.Version;
import dev.tazza.engine.report.InfoSections;
import dev.tazza.engine.report.InfoSections.Section;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Collections;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/** INFO, and the other questions about the server that take a line to answer. */
public final class InfoCommands implements CommandFamily {
    private static final Set<Section> DEFAULT_SECTIONS =
            Collections.unmodifiableSet(EnumSet.complementOf(EnumSet.of(Section.COMMANDSTATS, Section.LATENCYSTATS)));

    private static final int USUAL_LENGTH = 8 << 10;

    private final InfoSections info;
    private final InstantSource clock;

    public InfoCommands(InfoSections info, InstantSource clock) {
        this.info = info;
        this.clock = clock;
    }

    @Override
    public Group group() {
        return Group.SERVER;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(command("info", this::info)
                .arity(-1)
                .flags(LOADING, STALE)
                .categories(AclCategory.DANGEROUS)
                .tips("nondeterministic_output", "request_policy:all_shards", "response_policy:special")
                .since("1.0.0")
                .syntax("[section [section ...]]")
                .summary("Reports the server's state and statistics."));
        table.add(command("time", this::time)
                .arity(1)
                .flags(LOADING, STALE, FAST)
                .tips("nondeterministic_output")
                .since("2.6.0")
                .summary("Returns the server's clock, in seconds and microseconds."));
        table.add(command("lolwut", this::lolwut)
                .arity(-1)
                .flags(READ_ONLY, FAST)
                .since("5.0.0")
                .syntax("[VERSION version:integer]")
                .summary("Draws a cup and gives the version."));
    }

    private void info(Call call) {
        Set<Section> sections = EnumSet.noneOf(Section.class);
        for (int i = 1; i < call.count(); i++) {
            sections.addAll(sectionsNamed(call.arg(i)));
        }
        StringBuilder text = new StringBuilder(USUAL_LENGTH);
        for (Section section : call.count() == 1 ? DEFAULT_SECTIONS : sections) {
            text.append(text.isEmpty() ? "# " : "\r\n# ").append(title(section)).append("\r\n");
            for (Map.Entry<String, String> field : InfoOrder.sort(section, info.read(section))) {
                text.append(field.getKey()).append(':').append(field.getValue()).append("\r\n");
            }
        }
        call.reply().verbatim(text.toString());
    }

    private void time(Call call) {
        Instant now = call.isNested() ? Instant.ofEpochMilli(call.nowMillis()) : clock.instant();
        call.reply().array(2);
        call.reply().bulk(now.getEpochSecond());
        call.reply().bulk(TimeUnit.NANOSECONDS.toMicros(now.getNano()));
    }

    private void lolwut(Call call) {
        Arguments options = call.argumentsFrom(1);
        if (options.take("VERSION", 1)) {
            options.nextLong();
        }
        call.reply().verbatim("""
                   ) )
                 .-----.
                 |     |]
                 `-----'
                """ + "Tazza " + Version.TAZZA + ", speaking Redis ver. " + Version.REDIS + "\n");
    }

    private static Set<Section> sectionsNamed(Slice name) {
        if (name.is("default")) {
            return DEFAULT_SECTIONS;
        }
        Set<Section> sections = EnumSet.allOf(Section.class);
        sections.removeIf(section -> !name.is(section.name()) && !name.is("all") && !name.is("everything"));
        return sections;
    }

    private static String title(Section section) {
        return section == Section.CPU
                ? "CPU"
                : section.name().charAt(0) + section.name().substring(1).toLowerCase(Locale.ROOT);
    }
}
