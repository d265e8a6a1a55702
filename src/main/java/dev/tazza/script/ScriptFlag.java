package dev.tazza.script;

import dev.tazza.engine.Call;
import dev.tazza.engine.Flag;
import java.util.Arrays;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What a script or a function declares about itself. */
public enum ScriptFlag {
    NO_WRITES("no-writes"),
    ALLOW_OOM("allow-oom"),
    ALLOW_STALE("allow-stale"),
    NO_CLUSTER("no-cluster"),
    ALLOW_CROSS_SLOT_KEYS("allow-cross-slot-keys");

    private final String word;

    ScriptFlag(String word) {
        this.word = word;
    }

    public String word() {
        return word;
    }

    static @Nullable ScriptFlag named(String word) {
        return Arrays.stream(values())
                .filter(flag -> flag.word.equals(word))
                .findFirst()
                .orElse(null);
    }

    /**
     * The {@link Flag#bit() bits} by which the gates judge a call that will run a script with these flags. One that
     * declares none is judged command by command instead, and never runs on stale data.
     */
    static int judge(Call call, @Nullable Set<ScriptFlag> declared) {
        int bits = call.command().flagBits() & ~Flag.STALE.bit();
        if (declared == null) {
            return bits;
        }
        bits &= ~Flag.MAY_REPLICATE.bit();
        if (!declared.contains(NO_WRITES)) {
            bits |= Flag.WRITE.bit() | (declared.contains(ALLOW_OOM) ? 0 : Flag.DENY_OOM.bit());
        }
        return bits | (declared.contains(ALLOW_STALE) ? Flag.STALE.bit() : 0);
    }
}
