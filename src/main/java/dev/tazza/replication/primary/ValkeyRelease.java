package dev.tazza.replication.primary;

import dev.tazza.bytes.Slice;
import dev.tazza.persistence.rdb.RdbVersion;
import dev.tazza.resp.CommandError;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The release of Valkey that a replica says it is, and what that release can be sent. */
public record ValkeyRelease(int major, int minor) {
    private static final Pattern VERSION = Pattern.compile("([0-9]{1,3})\\.([0-9]{1,3})\\.[0-9]{1,3}");
    private static final int MAX_VERSION_BYTES = 11;

    private static final Set<String> SINCE_9_0 =
            Set.of("hexpire", "hexpireat", "hpexpire", "hpexpireat", "hpersist", "hgetex", "hsetex", "delifeq");
    private static final Set<String> SINCE_9_1 = Set.of("hgetdel", "msetex");
    private static final Set<String> ONLY_IN_REDIS = Set.of(
            "ardel",
            "ardelrange",
            "arinsert",
            "armset",
            "arring",
            "arseek",
            "arset",
            "delex",
            "increx",
            "xackdel",
            "xcfgset",
            "xdelex",
            "xidmprecord",
            "xnack");

    /** Reads the argument of REPLCONF VERSION. */
    public static ValkeyRelease parse(Slice text) {
        Matcher parts = VERSION.matcher(text.length() <= MAX_VERSION_BYTES ? text.toString() : "");
        if (!parts.matches()) {
            throw CommandError.of("Unrecognized version format: " + text);
        }
        return new ValkeyRelease(Integer.parseInt(parts.group(1)), Integer.parseInt(parts.group(2)));
    }

    boolean reads(int rdbVersion) {
        return rdbVersion <= RdbVersion.LAST_SHARED || (rdbVersion == RdbVersion.VALKEY && isAtLeast(9, 0));
    }

    /** {@code name} is that of a write, in lower case. */
    boolean hasCommand(String name) {
        return !ONLY_IN_REDIS.contains(name)
                && (isAtLeast(9, 0) || !SINCE_9_0.contains(name))
                && (isAtLeast(9, 1) || !SINCE_9_1.contains(name));
    }

    boolean isAtLeast(int wantedMajor, int wantedMinor) {
        return major > wantedMajor || (major == wantedMajor && minor >= wantedMinor);
    }
}
