package dev.tazza.command.info;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Command.container;
import static dev.tazza.engine.Flag.READ_ONLY;
import static dev.tazza.engine.KeyFlag.RO;

import dev.tazza.engine.Arguments;
import dev.tazza.engine.Call;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Group;
import dev.tazza.resp.CommandError;
import dev.tazza.value.Value;

/** MEMORY. */
public final class MemoryCommands implements CommandFamily {
    private final MemoryReport report;

    public MemoryCommands(MemoryReport report) {
        this.report = report;
    }

    @Override
    public Group group() {
        return Group.SERVER;
    }

    @Override
    public void declare(CommandTable table) {
        String[] ofEachShard = {"nondeterministic_output", "request_policy:all_shards", "response_policy:special"};
        table.add(container("memory").since("4.0.0").summary("Tells where memory goes."));
        table.add(command("memory|usage", this::usage)
                .arity(-3)
                .flags(READ_ONLY)
                .key(2, RO)
                .since("4.0.0")
                .syntax("key [SAMPLES count:integer]")
                .summary(
                        "Returns the bytes that a key and its value take. The count is exact, whatever SAMPLES says."));
        table.add(command("memory|stats", call -> report.writeStats(call.reply()))
                .arity(2)
                .tips(ofEachShard)
                .since("4.0.0")
                .summary("Breaks the memory in use down by purpose."));
        table.add(command("memory|doctor", call -> call.reply().verbatim(report.diagnosis()))
                .arity(2)
                .tips(ofEachShard)
                .since("4.0.0")
                .summary("Names any problem with the use of memory."));
        table.add(command("memory|malloc-stats", this::heapStats)
                .arity(2)
                .tips(ofEachShard)
                .since("4.0.0")
                .summary("Describes the Java heap."));
        table.add(command("memory|purge", this::purge)
                .arity(2)
                .tips("request_policy:all_shards", "response_policy:all_succeeded")
                .since("4.0.0")
                .summary("Has the JVM collect garbage and give spare heap back."));
        table.add(CommandTable.help("memory").since("4.0.0"));
    }

    private void usage(Call call) {
        for (Arguments options = call.argumentsFrom(3); options.hasNext(); ) {
            if (!options.take("SAMPLES", 1) || options.nextLong() < 0) {
                throw CommandError.syntax();
            }
        }
        Value value = call.db().peek(call.key());
        if (value == null) {
            call.reply().nil();
        } else {
            call.reply().integer(call.db().memoryBytes(value) + Long.BYTES);
        }
    }

    private void heapStats(Call call) {
        Runtime heap = Runtime.getRuntime();
        call.reply()
                .verbatim("heap_used:" + (heap.totalMemory() - heap.freeMemory()) + "\nheap_committed:"
                        + heap.totalMemory() + "\nheap_max:" + heap.maxMemory() + "\n");
    }

    private void purge(Call call) {
        System.gc();
        call.reply().ok();
    }
}
