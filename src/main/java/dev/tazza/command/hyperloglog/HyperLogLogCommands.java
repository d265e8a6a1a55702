package dev.tazza.command.hyperloglog;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Flag.DENY_OOM;
import static dev.tazza.engine.Flag.FAST;
import static dev.tazza.engine.Flag.MAY_REPLICATE;
import static dev.tazza.engine.Flag.READ_ONLY;
import static dev.tazza.engine.Flag.WRITE;
import static dev.tazza.engine.KeyFlag.ACCESS;
import static dev.tazza.engine.KeyFlag.INSERT;
import static dev.tazza.engine.KeyFlag.RO;
import static dev.tazza.engine.KeyFlag.RW;
import static dev.tazza.value.ValueType.STRING;

import dev.tazza.bytes.Slice;
import dev.tazza.command.support.KeyRuns;
import dev.tazza.config.type.NumberSetting;
import dev.tazza.encoding.hll.HyperLogLog;
import dev.tazza.engine.Call;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Group;
import dev.tazza.keyspace.Event;
import dev.tazza.keyspace.Keyspace;
import dev.tazza.value.StringValue;
import java.util.HashSet;
import java.util.Set;

/** Adding to, counting and merging HyperLogLogs. */
public final class HyperLogLogCommands implements CommandFamily {
    private static final Event PFADD = new Event("pfadd", STRING);
    /** The bytes of the string change, which breaks WATCH, but no notification is sent. */
    private static final Event COUNT_CACHED = new Event("", STRING);

    private final KeyRuns keys;
    private final NumberSetting maxSparseBytes;

    public HyperLogLogCommands(Keyspace keyspace, NumberSetting maxSparseBytes) {
        this.keys = new KeyRuns(keyspace);
        this.maxSparseBytes = maxSparseBytes;
    }

    @Override
    public Group group() {
        return Group.HYPERLOGLOG;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(command("pfadd", this::add)
                .arity(-2)
                .flags(WRITE, DENY_OOM, FAST)
                .key(1, RW, INSERT)
                .since("2.8.9")
                .syntax("key [element [element ...]]")
                .summary("Shows elements to a HyperLogLog, and tells whether that changed it."));
        table.add(command("pfcount", this::count)
                .arity(-2)
                .flags(READ_ONLY, MAY_REPLICATE)
                .keysFrom(1, RW, ACCESS)
                .since("2.8.9")
                .syntax("key [key ...]")
                .summary("Estimates how many distinct elements the HyperLogLogs have seen between them."));
        table.add(command("pfmerge", this::merge)
                .arity(-2)
                .flags(WRITE, DENY_OOM)
                .key(1, RW, ACCESS, INSERT)
                .keysFrom(2, RO, ACCESS)
                .since("2.8.9")
                .syntax("destkey [sourcekey [sourcekey ...]]")
                .summary("Adds to one HyperLogLog all that others have seen."));
        table.include(new HyperLogLogDiagnostics());
    }

    private void add(Call call) {
        StringValue string = call.db().writeOrCreate(call.key(), STRING);
        boolean created = call.db().isNew(string);
        int first = created ? 2 : firstUncovered(Sketches.view(string), call);
        if (!created && first == call.count()) {
            call.reply().integer(0);
            return;
        }
        HyperLogLog sketch = Sketches.edit(call.db(), string);
        int changes = created ? 1 : 0;
        for (int i = first; i < call.count(); i++) {
            changes += sketch.add(call.arg(i), maxSparseBytes.get()) ? 1 : 0;
        }
        sketch.markCountStale();
        call.changed(string, PFADD, changes);
        call.reply().integer(1);
    }

    /** Most calls change nothing, and so can be spared the check of the whole string that comes before a change. */
    private static int firstUncovered(HyperLogLog sketch, Call call) {
        int index = 2;
        while (index < call.count() && sketch.covers(call.arg(index))) {
            index++;
        }
        return index;
    }

    private void count(Call call) {
        if (call.count() == 2) {
            call.reply().integer(countOne(call));
        } else {
            byte[] union = new byte[HyperLogLog.REGISTERS];
            mergeKeysInto(union, call);
            call.reply().integer(HyperLogLog.estimate(union));
        }
    }

    private static long countOne(Call call) {
        StringValue string = call.db().read(call.key(), STRING);
        long count = string == null ? 0 : Sketches.view(string).cachedCount();
        if (count < 0) {
            StringValue writable = call.db().writeOrCreate(call.key(), STRING);
            HyperLogLog sketch = Sketches.edit(call.db(), writable);
            count = sketch.estimate();
            sketch.cacheCount(count);
            call.changed(writable, COUNT_CACHED);
        }
        return count;
    }

    private void merge(Call call) {
        byte[] union = new byte[HyperLogLog.REGISTERS];
        boolean anyDense = mergeKeysInto(union, call);
        StringValue string = call.db().writeOrCreate(call.key(), STRING);
        HyperLogLog sketch = Sketches.edit(call.db(), string);
        if (anyDense) {
            sketch.makeDense();
        }
        sketch.raiseAll(union, maxSparseBytes.get());
        sketch.markCountStale();
        call.changed(string, PFADD);
        call.reply().ok();
    }

    /** Returns whether any of the call's keys is dense. */
    private boolean mergeKeysInto(byte[] union, Call call) {
        boolean anyDense = false;
        Set<Slice> merged = new HashSet<>();
        for (int i = 1; i < call.count(); i++) {
            StringValue string = call.db().read(keys.key(call, i, 1), STRING);
            if (string != null && merged.add(call.arg(i))) {
                HyperLogLog sketch = Sketches.intact(string);
                sketch.mergeInto(union);
                anyDense |= !sketch.isSparse();
            }
        }
        return anyDense;
    }
}
