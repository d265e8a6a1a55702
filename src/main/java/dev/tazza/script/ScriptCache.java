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
    /** An estimate of what Java holds for one script: the map's entry, the name and the record. */
    private static final int ENTRY_BYTES = 160;

    private record Evictable(Script script, int sourceBytes) {}

    private final LazyInterpreter interpreter;
    private final LongSupplier memoryLimitBytes;
    private final MessageDigest sha1 = Digests.sha1();
    private final Map<String, Script> loaded = new HashMap<>();
    private final Map<String, Evictable> evictable = new LinkedHashMap<>(16, 0.75f, true);
    private long evictableBytes;
    private long evictions;

    public ScriptCache(Interpreter.Host host) {
        interpreter = new LazyInterpreter(host, Script.Kind.SCRIPT);
        memoryLimitBytes = host.memoryLimitBytes();
        host.stats().onReset(() -> evictions = 0);
    }

    /** Compiles a script and keeps it until a flush. Returns its SHA-1. */
    public String load(Slice source) {
        String sha = Digests.hex(sha1, source);
        if (!loaded.containsKey(sha)) {
            Evictable known = evictable.remove(sha);
            evictableBytes -= known == null ? 0 : known.sourceBytes();
            loaded.put(sha, known == null ? interpreter.get().compileScript(sha, source) : known.script());
        }
        return sha;
    }

    public boolean contains(Slice sha) {
        String name = nameOf(sha);
        return loaded.containsKey(name) || evictable.containsKey(name);
    }

    public void evaluate(Call call, Slice source, int keyCount) {
        String sha = Digests.hex(sha1, source);
        Script script = find(sha);
        if (script == null) {
            script = interpreter.get().compileScript(sha, source);
            evictFor(source.length());
            evictable.put(sha, new Evictable(script, source.length()));
            evictableBytes += source.length();
        }
        interpreter.get().run(call, script, keyCount);
    }

    public void evaluateKnown(Call call, Slice sha, int keyCount) {
        Script script = find(nameOf(sha));
        if (script == null) {
            throw noScript();
        }
        interpreter.get().run(call, script, keyCount);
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
        Script script = find(nameOf(call.arg(1)));
        return ScriptFlag.judge(call, script == null ? null : script.flags());
    }

    public void flush(boolean inBackground) {
        if (inBackground) {
            interpreter.closeInBackground(size());
        }
        loaded.clear();
        evictable.clear();
        evictableBytes = 0;
        interpreter.close();
    }

    public int size() {
        return loaded.size() + evictable.size();
    }

    public long evictions() {
        return evictions;
    }

    public long indexBytes() {
        return (long) size() * ENTRY_BYTES;
    }

    public long interpreterBytes() {
        return interpreter.usedBytes();
    }

    private @Nullable Script find(String sha) {
        Script script = loaded.get(sha);
        Evictable known = script == null ? evictable.get(sha) : null;
        return known == null ? script : known.script();
    }

    private void evictFor(int sourceBytes) {
        long roomBytes = memoryLimitBytes.getAsLong() / EVICTABLE_SHARE - sourceBytes;
        Iterator<Evictable> oldest = evictable.values().iterator();
        while (oldest.hasNext() && (evictable.size() >= MAX_EVICTABLE_SCRIPTS || evictableBytes > roomBytes)) {
            Evictable victim = oldest.next();
            oldest.remove();
            interpreter.get().release(victim.script());
            evictableBytes -= victim.sourceBytes();
            evictions++;
        }
    }

    private static String nameOf(Slice sha) {
        return sha.abbreviate(SHA_DIGITS + 1).toLowerCase(Locale.ROOT);
    }

    private static CommandError noScript() {
        return new CommandError("NOSCRIPT No matching script. Please use EVAL.");
    }
}
