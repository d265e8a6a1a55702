package dev.tazza.wiring;

import dev.tazza.bytes.Slice;
import dev.tazza.command.array.ArrayCursorCommands;
import dev.tazza.command.array.ArrayReadCommands;
import dev.tazza.command.array.ArraySearchCommands;
import dev.tazza.command.array.ArrayWriteCommands;
import dev.tazza.command.bitmap.BitmapCommands;
import dev.tazza.command.bloom.BloomChunkCommands;
import dev.tazza.command.bloom.BloomCommands;
import dev.tazza.command.bloom.BloomInfoCommands;
import dev.tazza.command.geo.GeoCommands;
import dev.tazza.command.geo.GeoSearchCommands;
import dev.tazza.command.hash.FieldExpiryCommands;
import dev.tazza.command.hash.HashReadCommands;
import dev.tazza.command.hash.HashWriteCommands;
import dev.tazza.command.hyperloglog.HyperLogLogCommands;
import dev.tazza.command.json.JsonArrayCommands;
import dev.tazza.command.json.JsonGetCommands;
import dev.tazza.command.json.JsonInspectCommands;
import dev.tazza.command.json.JsonScalarCommands;
import dev.tazza.command.json.JsonSetCommands;
import dev.tazza.command.key.DatabaseCommands;
import dev.tazza.command.key.ExpiryCommands;
import dev.tazza.command.key.KeyCommands;
import dev.tazza.command.key.ObjectCommands;
import dev.tazza.command.key.RenameCommands;
import dev.tazza.command.list.ListEditCommands;
import dev.tazza.command.list.ListMoveCommands;
import dev.tazza.command.list.ListPopCommands;
import dev.tazza.command.list.ListReadCommands;
import dev.tazza.command.set.RandomMemberCommands;
import dev.tazza.command.set.SetAlgebraCommands;
import dev.tazza.command.set.SetCommands;
import dev.tazza.command.sort.SortCommands;
import dev.tazza.command.sortedset.SortedSetAlgebraCommands;
import dev.tazza.command.sortedset.SortedSetCommands;
import dev.tazza.command.sortedset.SortedSetPopCommands;
import dev.tazza.command.sortedset.SortedSetRangeCommands;
import dev.tazza.command.stream.AddCommands;
import dev.tazza.command.stream.DeleteCommands;
import dev.tazza.command.stream.GroupCommands;
import dev.tazza.command.stream.NackCommand;
import dev.tazza.command.stream.PendingCommands;
import dev.tazza.command.stream.StreamCommands;
import dev.tazza.command.stream.StreamInfoCommands;
import dev.tazza.command.stream.StreamReadCommands;
import dev.tazza.command.string.CounterCommands;
import dev.tazza.command.string.LcsCommand;
import dev.tazza.command.string.StringCommands;
import dev.tazza.command.string.SubstringCommands;
import dev.tazza.command.support.Headroom;
import dev.tazza.command.support.StringLimit;
import dev.tazza.keyspace.Database;
import dev.tazza.keyspace.FieldExpiry;
import dev.tazza.value.ValueContext;

/** Keys, and the commands of every data type. */
final class DataWiring {
    final DatabaseCommands databases;

    private final Core core;
    private final ValueContext context;
    private final Headroom headroom;
    private final FieldExpiry fieldExpiry;

    private DataWiring(Core core) {
        this.core = core;
        fieldExpiry = new FieldExpiry(core.keyspace, this::propagateExpiry, core.runner::settle);
        context = core.keyspace.context();
        headroom = new Headroom(() -> core.memoryGate.heapCeilingBytes() - core.memory.footprintBytes());
        databases = new DatabaseCommands(core.keyspace);
    }

    static DataWiring install(Core core) {
        DataWiring wiring = new DataWiring(core);
        wiring.addKeys();
        wiring.addStrings();
        wiring.addLists();
        wiring.addSets();
        wiring.addHashes();
        wiring.addSortedSets();
        wiring.addStreams();
        wiring.addArrays();
        wiring.addBloomFilters();
        wiring.addJson();
        return wiring;
    }

    private void addKeys() {
        core.table.include(
                databases,
                new KeyCommands(core.keyspace, core.settings.memory.lazyexpireNestedArbitraryKeys),
                new RenameCommands(core.keyspace),
                new ExpiryCommands(),
                new ObjectCommands(core.settings.memory.maxmemoryPolicy),
                new SortCommands(core.keyspace, fieldExpiry));
    }

    private void addStrings() {
        StringLimit limit = new StringLimit(core.settings.network.protoMaxBulkLen);
        core.table.include(
                new StringCommands(core.keyspace),
                new CounterCommands(),
                new SubstringCommands(limit),
                new LcsCommand(limit),
                new BitmapCommands(context, limit),
                new HyperLogLogCommands(core.keyspace, core.settings.encoding.hllSparseMaxBytes));
    }

    private void addLists() {
        core.table.include(
                new ListReadCommands(),
                new ListEditCommands(),
                new ListPopCommands(core.blocking),
                new ListMoveCommands(core.blocking));
    }

    private void addSets() {
        core.table.include(
                new SetCommands(),
                new RandomMemberCommands(core.random, core.settings.memory.lazyfreeLazyServerDel),
                new SetAlgebraCommands(context));
    }

    private void addHashes() {
        core.scheduler.background(deadlineNanos -> core.expiry.isEnabled() && fieldExpiry.run(deadlineNanos));
        core.table.include(
                new HashWriteCommands(fieldExpiry),
                new HashReadCommands(fieldExpiry, core.random),
                new FieldExpiryCommands(fieldExpiry));
    }

    private void addSortedSets() {
        core.table.include(
                new SortedSetCommands(core.random),
                new SortedSetRangeCommands(context),
                new SortedSetPopCommands(core.blocking),
                new SortedSetAlgebraCommands(context),
                new GeoCommands(),
                new GeoSearchCommands(context));
    }

    private void addStreams() {
        core.scheduler.everyTick(core.blocking::wakeDue);
        core.table.include(
                new StreamCommands(core.settings.encoding),
                new AddCommands(core.settings.encoding),
                new DeleteCommands(),
                new NackCommand(),
                new StreamReadCommands(core.blocking),
                new GroupCommands(),
                new PendingCommands(),
                new StreamInfoCommands());
    }

    private void addArrays() {
        core.table.include(
                new ArrayWriteCommands(),
                new ArrayReadCommands(),
                new ArrayCursorCommands(),
                new ArraySearchCommands());
    }

    private void addJson() {
        core.table.include(
                new JsonSetCommands(headroom),
                new JsonGetCommands(headroom),
                new JsonInspectCommands(headroom),
                new JsonScalarCommands(headroom),
                new JsonArrayCommands(headroom));
    }

    private void addBloomFilters() {
        core.table.include(
                new BloomCommands(core.settings.bloom, headroom),
                new BloomInfoCommands(),
                new BloomChunkCommands(headroom));
    }

    /** Deletions in the background do not depend on each other, and so go out as no transaction. */
    private void propagateExpiry(Database db, Slice key, Slice field) {
        core.journal.beginRemoval(db, "HDEL").add(key).add(field).end();
        if (core.runner.isIdle()) {
            core.journal.commit();
        }
    }
}
