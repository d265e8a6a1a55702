package dev.tazza.config;

import dev.tazza.config.type.BooleanSetting;
import dev.tazza.config.type.ChoiceSetting;
import dev.tazza.config.type.NumberSetting;
import dev.tazza.config.type.Setting;
import dev.tazza.config.type.TextSetting;
import dev.tazza.config.type.Trait;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** The settings of one area, in the order of the manual. Each field of a subclass is named after its directive. */
public abstract class SettingGroup {
    static final long MIB = 1 << 20;
    static final long MIN_INT = Integer.MIN_VALUE;
    static final long MAX_INT = Integer.MAX_VALUE;
    static final long MAX_UNSIGNED_INT = 0xFFFF_FFFFL;
    static final long MAX_LONG = Long.MAX_VALUE;
    static final long MAX_UNSIGNED_LONG = -1;

    private final String title;
    private final List<Setting> settings = new ArrayList<>();

    SettingGroup(String title) {
        this.title = title;
    }

    public final String title() {
        return title;
    }

    public final List<Setting> settings() {
        return Collections.unmodifiableList(settings);
    }

    final <S extends Setting> S declare(S setting, String description, Trait... traits) {
        setting.describe(description, traits);
        settings.add(setting);
        return setting;
    }

    static BooleanSetting flag(String names, boolean initial) {
        return new BooleanSetting(names, initial);
    }

    static NumberSetting integer(String names, long initial, long min, long max) {
        return new NumberSetting(names, NumberSetting.Notation.DECIMAL, initial, min, max);
    }

    static NumberSetting size(String names, long initial, long min, long max) {
        return new NumberSetting(names, NumberSetting.Notation.SIZE, initial, min, max);
    }

    static TextSetting text(String names, String initial) {
        return new TextSetting(names, initial);
    }

    static <E extends Enum<E>> ChoiceSetting<E> choice(String names, E initial) {
        return new ChoiceSetting<>(names, initial);
    }
}
