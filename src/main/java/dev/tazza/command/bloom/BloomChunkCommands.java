package dev.tazza.command.bloom;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Flag.DENY_OOM;
import static dev.tazza.engine.Flag.FAST;
import static dev.tazza.engine.Flag.READ_ONLY;
import static dev.tazza.engine.Flag.WRITE;
import static dev.tazza.engine.KeyFlag.ACCESS;
import static dev.tazza.engine.KeyFlag.RO;
import static dev.tazza.engine.KeyFlag.RW;
import static dev.tazza.engine.KeyFlag.UPDATE;
import static dev.tazza.value.ValueType.BLOOM;

import dev.tazza.bytes.Longs;
import dev.tazza.bytes.Slice;
import dev.tazza.command.support.Headroom;
import dev.tazza.encoding.bloom.BloomFilter;
import dev.tazza.encoding.bloom.FilterHeader;
import dev.tazza.engine.Call;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Group;
import dev.tazza.keyspace.Event;
import dev.tazza.resp.CommandError;
import dev.tazza.resp.ReplyWriter;
import dev.tazza.value.BloomValue;

/** Moving a Bloom filter in chunks: its {@link FilterHeader}, and then its bits. */
public final class BloomChunkCommands implements CommandFamily {
    private static final Event LOADED = new Event("bf.loadchunk", BLOOM);
    private static final int MAX_CHUNK_BYTES = 16 << 20;
    private static final String NOT_NUMERIC = "Second argument must be numeric";
    private static final String BAD_DATA = "received bad data";

    private final Headroom headroom;

    public BloomChunkCommands(Headroom headroom) {
        this.headroom = headroom;
    }

    @Override
    public Group group() {
        return Group.BLOOM;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(command("bf.scandump", BloomChunkCommands::dump)
                .arity(3)
                .flags(READ_ONLY, FAST)
                .key(1, RO, ACCESS)
                .since("1.0.0")
                .syntax("key iterator:integer")
                .summary("Returns the next iterator and a chunk of the filter. The iterator begins and ends at 0."));
        table.add(command("bf.loadchunk", this::load)
                .arity(4)
                .flags(WRITE, DENY_OOM)
                .key(1, RW, UPDATE)
                .since("1.0.0")
                .syntax("key iterator:integer data")
                .summary("Stores a chunk, with the iterator that BF.SCANDUMP returned beside it."));
    }

    private static void dump(Call call) {
        BloomFilter filter = BloomInfoCommands.existing(call);
        if (!Longs.isLong(call.arg(2))) {
            throw new CommandError(NOT_NUMERIC);
        }
        long iterator = Longs.parse(call.arg(2));
        ReplyWriter reply = call.reply();
        reply.array(2);
        if (iterator == 0) {
            reply.integer(BloomFilter.FIRST_POSITION);
            reply.bulk(FilterHeader.of(filter));
            return;
        }
        BloomFilter.Chunk chunk = filter.chunkAt(iterator, MAX_CHUNK_BYTES);
        reply.integer(chunk == null ? 0 : iterator + chunk.length());
        long mark = reply.begin();
        if (chunk != null) {
            chunk.read(reply::raw);
        }
        reply.endBulk(mark);
    }

    private void load(Call call) {
        long iterator = call.longArg(2, NOT_NUMERIC);
        Slice data = call.arg(3);
        BloomValue value = call.db().write(call.key(), BLOOM);
        if (value == null) {
            CommandError.refuseIf(iterator != BloomFilter.FIRST_POSITION, BloomCommands.NOT_FOUND);
            BloomFilter filter = fromHeader(call, data);
            value = call.db().writeOrCreate(call.key(), BLOOM);
            value.set(filter);
        } else {
            CommandError.refuseIf(iterator <= 0 || iterator < data.length(), BAD_DATA);
            BloomFilter.Chunk chunk = value.filter().chunkAt(iterator - data.length(), data.length());
            if (chunk == null) {
                throw CommandError.of("invalid offset - no link found");
            }
            CommandError.refuseIf(chunk.length() < data.length(), "invalid chunk - Too big for current filter");
            chunk.write(data);
        }
        call.changed(value, LOADED);
        call.reply().ok();
    }

    private BloomFilter fromHeader(Call call, Slice data) {
        FilterHeader header = FilterHeader.parse(data);
        if (header == null) {
            throw CommandError.of(BAD_DATA);
        }
        CommandError.refuseIf(!headroom.allows(call, header.memoryBytes()), BloomCommands.NO_MEMORY);
        return header.create();
    }
}
