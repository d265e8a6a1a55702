package dev.tazza.engine.report;

import dev.tazza.bytes.Slice;
import dev.tazza.config.Settings;
import dev.tazza.config.type.Setting;
import dev.tazza.config.type.Trait;
import dev.tazza.engine.Call;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Hides the passwords and user names among a call's arguments, for whatever shows commands to people. */
public final class Secrets {
    private static final Slice REDACTED = Slice.of("(redacted)");
    private static final int FIRST_MIGRATE_OPTION = 6;

    private final Settings settings;

    public Secrets(Settings settings) {
        this.settings = settings;
    }

    /** The words of a call, on loan, with each secret replaced. That holds even if the call is malformed. */
    public List<Slice> redact(Call call) {
        List<Slice> words = new ArrayList<>(call.count());
        for (int i = 0; i < call.count(); i++) {
            words.add(call.arg(i));
        }
        switch (call.command().name()) {
            case "auth" -> hide(words, 1, words.size());
            case "acl|setuser", "acl|deluser", "acl|getuser" -> hide(words, 2, words.size());
            case "hello" -> hideAfterKeyword(call, words, 1, "AUTH", 2);
            case "migrate" -> {
                hideAfterKeyword(call, words, FIRST_MIGRATE_OPTION, "AUTH", 1);
                hideAfterKeyword(call, words, FIRST_MIGRATE_OPTION, "AUTH2", 2);
            }
            case "config|set" -> hideSecretSettings(call, words);
            default -> {}
        }
        return words;
    }

    private void hideSecretSettings(Call call, List<Slice> words) {
        for (int i = 2; i < call.count(); i++) {
            Setting setting = settings.find(call.arg(i).abbreviate(Byte.MAX_VALUE));
            if (setting != null && setting.is(Trait.SENSITIVE)) {
                hide(words, i + 1, 1);
            }
        }
    }

    private static void hideAfterKeyword(Call call, List<Slice> words, int from, String keyword, int count) {
        for (int i = from; i < call.count(); i++) {
            if (call.arg(i).is(keyword)) {
                hide(words, i + 1, count);
            }
        }
    }

    private static void hide(List<Slice> words, int from, int count) {
        Collections.fill(words.subList(from, Math.min(words.size(), from + count)), REDACTED);
    }
}
