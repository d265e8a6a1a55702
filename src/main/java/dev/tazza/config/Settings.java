package dev.tazza.config;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Every setting of one server. Each field is named after its directive. */
public final class Settings {
    private final Map<String, Setting> byName = new LinkedHashMap<>();

    public final General general = new General();
    public final Network network = new Network();
    public final Memory memory = new Memory();
    public final EncodingSettings encoding = new EncodingSettings(this);

    /** Settings of the process as a whole. */
    public final class General {
        public final NumberSetting databases = number("databases", 16);
        public final NumberSetting hz = number("hz", 10);
    }

    /** Settings of listeners and connections. */
    public final class Network {
        public final NumberSetting port = number("port", 6379);
        public final NumberSetting protoMaxBulkLen = number("proto-max-bulk-len", 512 << 20);
        public final NumberSetting clientQueryBufferLimit = number("client-query-buffer-limit", 1 << 30);
    }

    /** Settings of eviction and expiry. */
    public final class Memory {
        public final NumberSetting maxmemory = number("maxmemory", 0);
        public final ChoiceSetting<EvictionPolicy> maxmemoryPolicy =
                add(new ChoiceSetting<>("maxmemory-policy", EvictionPolicy.NOEVICTION));
        public final NumberSetting lfuLogFactor = number("lfu-log-factor", 10);
        public final NumberSetting lfuDecayTime = number("lfu-decay-time", 1);
    }

    public @Nullable Setting find(String name) {
        return byName.get(name.toLowerCase(Locale.ROOT));
    }

    /** Sets a value before the server starts. */
    public void set(String name, String value) {
        Setting setting = find(name);
        if (setting == null) {
            throw new InvalidSettingException("Bad directive or wrong number of arguments");
        }
        setting.parse(value);
    }

    NumberSetting number(String name, long initial) {
        return add(new NumberSetting(name, initial));
    }

    private <S extends Setting> S add(S setting) {
        byName.put(setting.name(), setting);
        return setting;
    }
}
