package dev.tazza.config;

import dev.tazza.bytes.Slice;
import dev.tazza.config.type.InvalidSettingException;
import dev.tazza.config.type.Setting;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Every setting of one server. */
public final class Settings {
    public final GeneralSettings general = new GeneralSettings();
    public final NetworkSettings network = new NetworkSettings();
    public final TlsSettings tls = new TlsSettings();
    public final SecuritySettings security = new SecuritySettings();
    public final MemorySettings memory = new MemorySettings();
    public final EncodingSettings encoding = new EncodingSettings();
    public final BloomSettings bloom = new BloomSettings();
    public final SnapshotSettings snapshot = new SnapshotSettings();
    public final AofSettings aof = new AofSettings();
    public final ReplicationSettings replication = new ReplicationSettings();
    public final ClusterSettings cluster = new ClusterSettings();
    public final ScriptingSettings scripting = new ScriptingSettings();
    public final MessagingSettings messaging = new MessagingSettings();
    public final DiagnosticsSettings diagnostics = new DiagnosticsSettings();

    public final Launch launch = new Launch();

    private final List<SettingGroup> groups = List.of(
            general,
            network,
            tls,
            security,
            memory,
            encoding,
            bloom,
            snapshot,
            aof,
            replication,
            cluster,
            scripting,
            messaging,
            diagnostics,
            new UnusedSettings());
    private final List<Setting> all = new ArrayList<>();
    private final Map<String, Setting> byName = new HashMap<>();

    public Settings() {
        for (SettingGroup group : groups) {
            all.addAll(group.settings());
        }
        for (Setting setting : all) {
            for (String name : setting.names()) {
                byName.put(name, setting);
            }
        }
    }

    public List<SettingGroup> groups() {
        return groups;
    }

    public List<Setting> all() {
        return Collections.unmodifiableList(all);
    }

    /** By its name or an alias, in any letter case. */
    public @Nullable Setting find(String name) {
        return byName.get(name.toLowerCase(Locale.ROOT));
    }

    /** Sets a value, given as ordinary text, before the server starts. */
    public void set(String name, String value) {
        Setting setting = find(name);
        if (setting == null) {
            throw new InvalidSettingException("There is no setting named '" + name + "'");
        }
        try {
            setting.parse(Slice.ofUtf8(value).toString());
        } catch (InvalidSettingException e) {
            throw new InvalidSettingException(name + ": " + e.reason());
        }
    }
}
