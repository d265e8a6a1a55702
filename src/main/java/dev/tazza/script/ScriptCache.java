package dev.tazza.script;

import dev.tazza.bytes.Digests;
import dev.tazza.bytes.Slice;
import dev.tazza.engine.Call;
import dev.tazza.resp.CommandError;
import java.security.MessageDigest;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The scripts that EVALSHA can run. Those from SCRIPT LOAD stay until a flush. Those that came only with EVAL are
 * evicted, the least recently used first, as clients that paste values into their source would fill the cache.
 */
public final class ScriptCache {
    private static final int SHA_DIGITS = 40;
    private static final int MAX_EVICTABLE_SCRIPTS = 500;
    /** Evictable source may take this fraction of the memory limit. Compiled, it takes a few times as much. */
    private static final int EVICTABLE_SHARE = 16;
    /** An estimate of what Java holds for one script beside its source: the map's entry, the name and the records. */
    private static final int ENTRY_BYTES = 160;

    private record Entry(Script script, Slice source) {}

    private final LazyInterpreter interpreter;
    private final LongSupplier memoryLimitBytes;
    private final MessageDigest sha1 = Digests.sha1();
    private final Map<String, Entry> entries = new HashMap<>();
    /** The part of them that EVAL brought, in the order of use. */
    private final Map<String, Entry> evictable = new LinkedHashMap<>(16, 0.75f, true);

    private long sourceBytes;
    private long evictableBytes;
    private long evictions;
    /** Each EVALSHA names its script twice: to be judged by the script's flags, and to run. */
    private Slice lastDigest = new Slice();

    private @Nullable Entry lastFound;

    public ScriptCache(Interpreter.Host host) {
        interpreter = new LazyInterpreter(host, Script.Kind.SCRIPT);
        memoryLimitBytes = host.memoryLimitBytes();
        host.stats().onReset(() -> evictions = 0);
    }

    /** Compiles a script and keeps it until a flush. Returns its SHA-1. */
    public String load(Slice source) {
        String sha = Digests.hex(sha1, source);
        Entry nowPinned = evictable.remove(sha);
        if (nowPinned != null) {
            evictableBytes -= nowPinned.source().length();
        } else if (!entries.containsKey(sha)) {
            add(sha, source);
        }
        return sha;
    }

    public boolean contains(Slice sha) {
        return find(sha) != null;
    }

    /** Null if the script is not cached. Looking at it does not count as a use. */
    public @Nullable Slice source(Slice sha) {
        Entry entry = find(sha);
        return entry == null ? null : entry.source();
    }

    public void evaluate(Call call, Slice source, int keyCount) {
        String sha = Digests.hex(sha1, source);
        Entry entry = entries.get(sha);
        if (entry == null) {
            entry = add(sha, source);
            evictFor(source.length());
            evictable.put(sha, entry);
            evictableBytes += source.length();
        }
        run(call, entry.script(), keyCount);
    }

    public void evaluateKnown(Call call, Slice sha, int keyCount) {
        Entry entry = find(sha);
        if (entry == null) {
            throw noScript();
        }
        run(call, entry.script(), keyCount);
    }

    /** Throws unless this can be a SHA-1. */
    public static void checkDigest(Slice sha) {
        if (sha.length() != SHA_DIGITS) {
            throw noScript();
        }
    }

    /** The flags by which to judge an EVAL. */
    public static int flagsOfSource(Call call) {
        try {
            return ScriptFlag.judge(call, Shebang.flagsOfScript(call.arg(1)));
        } catch (CommandError reportedWhenItRuns) {
            return call.command().flagBits();
        }
    }

    /** The flags by which to judge an EVALSHA. */
    public int flagsOfDigest(Call call) {
        Entry entry = find(call.arg(1));
        return ScriptFlag.judge(call, entry == null ? null : entry.script().flags());
    }

    public void flush(boolean inBackground) {
        if (inBackground) {
            interpreter.closeInBackground(size());
        }
        entries.clear();
        lastFound = null;
        sourceBytes = 0;
        evictable.clear();
        evictableBytes = 0;
        interpreter.close();
    }

    public int size() {
        return entries.size();
    }

    public long evictions() {
        return evictions;
    }

    public long indexBytes() {
        return (long) size() * ENTRY_BYTES + sourceBytes;
    }

    public long interpreterBytes() {
        return interpreter.usedBytes();
    }

    private void run(Call call, Script script, int keyCount) {
        // Looking it up makes it the most recently used.
        var unused = evictable.get(script.name());
        interpreter.get().run(call, script, keyCount);
    }

    private Entry add(String sha, Slice source) {
        Slice kept = source.copy();
        Entry entry = new Entry(interpreter.get().compileScript(sha, kept), kept);
        entries.put(sha, entry);
        sourceBytes += kept.length();
        return entry;
    }

    private @Nullable Entry find(Slice sha) {
        if (sha.length() != SHA_DIGITS) {
            return null;
        }
        if (lastFound == null || !sha.equals(lastDigest)) {
            lastDigest = sha.copy();
            lastFound = entries.get(sha.toString().toLowerCase(Locale.ROOT));
        }
        return lastFound;
    }

    private void evictFor(int newBytes) {
        long roomBytes = memoryLimitBytes.getAsLong() / EVICTABLE_SHARE - newBytes;
        Iterator<Entry> oldest = evictable.values().iterator();
        while (oldest.hasNext() && (evictable.size() >= MAX_EVICTABLE_SCRIPTS || evictableBytes > roomBytes)) {
            Entry victim = oldest.next();
            oldest.remove();
            entries.remove(victim.script().name());
            lastFound = null;
            interpreter.get().release(victim.script());
            evictableBytes -= victim.source().length();
            sourceBytes -= victim.source().length();
            evictions++;
        }
    }

    private static CommandError noScript() {
        return new CommandError("NOSCRIPT No matching script. Please use EVAL.");
    }
}
