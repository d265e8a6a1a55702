package dev.tazza.command.config;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Command.container;
import static dev.tazza.engine.Flag.ADMIN;
import static dev.tazza.engine.Flag.LOADING;
import static dev.tazza.engine.Flag.NO_SCRIPT;
import static dev.tazza.engine.Flag.STALE;

import dev.tazza.bytes.Ascii;
import dev.tazza.bytes.Glob;
import dev.tazza.bytes.Slice;
import dev.tazza.config.Settings;
import dev.tazza.config.file.ConfigRewrite;
import dev.tazza.config.type.FileErrors;
import dev.tazza.config.type.Setting;
import dev.tazza.config.type.SettingChange;
import dev.tazza.config.type.Trait;
import dev.tazza.engine.Arguments;
import dev.tazza.engine.Call;
import dev.tazza.engine.Client;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Group;
import dev.tazza.engine.ServerMode;
import dev.tazza.engine.ServerStats;
import dev.tazza.persistence.Loading;
import dev.tazza.resp.CommandError;
import dev.tazza.resp.ReplyWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reading, changing and saving the settings. */
public final class ConfigCommands implements CommandFamily {
    private static final Logger LOG = LoggerFactory.getLogger(ConfigCommands.class);

    private final Settings settings;
    private final ServerMode mode;
    private final ServerStats stats;
    private final Supplier<List<String>> userLines;

    /** {@code userLines} gives the users that belong in the configuration file. */
    public ConfigCommands(Settings settings, ServerMode mode, ServerStats stats, Supplier<List<String>> userLines) {
        this.settings = settings;
        this.mode = mode;
        this.stats = stats;
        this.userLines = userLines;
    }

    @Override
    public Group group() {
        return Group.SERVER;
    }

    @Override
    public void declare(CommandTable table) {
        String[] everyNode = {"request_policy:all_nodes", "response_policy:all_succeeded"};
        table.add(container("config").since("2.0.0").summary("Reads and changes settings."));
        table.add(command("config|get", this::get)
                .arity(-3)
                .flags(ADMIN, NO_SCRIPT, LOADING, STALE)
                .since("2.0.0")
                .syntax("parameter [parameter ...]")
                .summary("Returns the settings whose names match the patterns."));
        table.add(command("config|set", this::set)
                .arity(-4)
                .flags(ADMIN, NO_SCRIPT, LOADING, STALE)
                .tips(everyNode)
                .since("2.0.0")
                .syntax("parameter value [parameter value ...]")
                .summary("Changes settings, all of them or none."));
        table.add(command("config|resetstat", this::resetStats)
                .arity(2)
                .flags(ADMIN, NO_SCRIPT, LOADING, STALE)
                .tips(everyNode)
                .since("2.0.0")
                .summary("Zeroes the counts that INFO shows."));
        table.add(command("config|rewrite", call -> rewrite(call, false))
                .arity(2)
                .flags(ADMIN, NO_SCRIPT, LOADING, STALE)
                .tips(everyNode)
                .since("2.8.0")
                .summary("Writes the present settings into the configuration file."));
        table.add(CommandTable.help("config").since("5.0.0"));
    }

    /** With {@code everything}, the settings that have their defaults are written too. */
    public void rewrite(Call call, boolean everything) {
        Path file = settings.launch.file();
        if (file == null) {
            throw CommandError.of("The server is running without a config file");
        }
        try {
            ConfigRewrite.rewrite(file, settings, userLines.get(), everything);
        } catch (IOException e) {
            LOG.warn("CONFIG REWRITE failed: {}", FileErrors.describe(e));
            throw CommandError.of("Rewriting config file: " + FileErrors.describe(e));
        }
        LOG.info("CONFIG REWRITE executed with success.");
        call.reply().ok();
    }

    private void get(Call call) {
        Map<String, Setting> found = new LinkedHashMap<>();
        for (int i = 2; i < call.count(); i++) {
            Slice pattern = call.arg(i);
            Setting named = settings.find(pattern.toString());
            if (named != null) {
                found.put(pattern.toString(), named);
            } else {
                addMatches(pattern, found);
            }
        }
        ReplyWriter reply = call.reply();
        reply.map(found.size());
        found.forEach((name, setting) -> {
            reply.bulk(name);
            reply.bulk(setting.format());
        });
    }

    private void addMatches(Slice pattern, Map<String, Setting> found) {
        for (Setting setting : settings.all()) {
            for (String name : setting.names()) {
                if (!setting.is(Trait.HIDDEN) && Glob.matchesIgnoringCase(pattern, Slice.of(name))) {
                    found.put(name, setting);
                }
            }
        }
    }

    private void set(Call call) {
        if (call.count() % 2 != 0) {
            throw CommandError.syntax();
        }
        SettingChange change = new SettingChange();
        Map<String, String> givenNames = new HashMap<>();
        for (Arguments pairs = call.argumentsFrom(2); pairs.hasNext(); ) {
            String name = pairs.next().toString();
            Setting setting = changeable(name, call.client());
            if (change.includes(setting)) {
                throw failed(name, "duplicate parameter");
            }
            givenNames.put(setting.name(), Ascii.lowerCase(name));
            change.add(setting, pairs.next().toString());
        }
        try {
            change.commit();
        } catch (SettingChange.Failure e) {
            throw failed(givenNames.getOrDefault(e.settingName(), e.settingName()), e.reason());
        }
        call.reply().ok();
    }

    private Setting changeable(String name, Client client) {
        Setting setting = settings.find(name);
        if (setting == null) {
            throw CommandError.of("Unknown option or number of arguments for CONFIG SET - '" + name + "'");
        }
        if (setting.is(Trait.IMMUTABLE)) {
            throw failed(name, "can't set immutable config");
        }
        if (setting.is(Trait.PROTECTED)
                && !settings.security
                        .enableProtectedConfigs
                        .get()
                        .allows(client.ends().loopback())) {
            throw failed(name, "can't set protected config");
        }
        if (setting.is(Trait.NOT_WHILE_LOADING) && mode.isLoading()) {
            throw Loading.error();
        }
        return setting;
    }

    private void resetStats(Call call) {
        stats.reset();
        call.reply().ok();
    }

    private static CommandError failed(String name, String reason) {
        return CommandError.of("CONFIG SET failed (possibly related to argument '" + name + "') - " + reason);
    }
}
