package dev.tazza.command.bloom;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Flag.DENY_OOM;
import static dev.tazza.engine.Flag.FAST;
import static dev.tazza.engine.Flag.READ_ONLY;
import static dev.tazza.engine.Flag.WRITE;
import static dev.tazza.engine.KeyFlag.ACCESS;
import static dev.tazza.engine.KeyFlag.INSERT;
import static dev.tazza.engine.KeyFlag.RO;
import static dev.tazza.engine.KeyFlag.RW;
import static dev.tazza.value.ValueType.BLOOM;

import dev.tazza.command.support.Headroom;
import dev.tazza.config.BloomSettings;
import dev.tazza.encoding.bloom.BloomFilter;
import dev.tazza.encoding.bloom.BloomFilter.Outcome;
import dev.tazza.encoding.bloom.LayerShape;
import dev.tazza.engine.Arguments;
import dev.tazza.engine.Call;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Group;
import dev.tazza.keyspace.Event;
import dev.tazza.resp.CommandError;
import dev.tazza.resp.ReplyWriter;
import dev.tazza.value.BloomValue;

/** Making Bloom filters, adding items and asking for them. */
public final class BloomCommands implements CommandFamily {
    static final String NOT_FOUND = "not found";
    static final String NO_MEMORY = "Insufficient memory to create filter";

    private static final Event RESERVED = new Event("bf.reserve", BLOOM);
    private static final Event ADDED = new Event("bf.add", BLOOM);

    private final BloomSettings settings;
    private final Headroom headroom;

    public BloomCommands(BloomSettings settings, Headroom headroom) {
        this.settings = settings;
        this.headroom = headroom;
    }

    @Override
    public Group group() {
        return Group.BLOOM;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(command("bf.reserve", this::reserve)
                .arity(-4)
                .flags(WRITE, DENY_OOM, FAST)
                .key(1, RW, INSERT)
                .since("1.0.0")
                .syntax("key error_rate:double capacity:integer [EXPANSION expansion:integer] [NONSCALING]")
                .summary("Makes an empty filter for so many items and such a false-positive rate."));
        table.add(command("bf.add", this::addOne)
                .arity(3)
                .flags(WRITE, DENY_OOM)
                .key(1, RW, INSERT)
                .since("1.0.0")
                .syntax("key item")
                .summary("Adds an item, and tells whether it is new. A missing filter is made from the settings."));
        table.add(command("bf.madd", call -> addMany(call, new FilterOptions(settings), 2))
                .arity(-3)
                .flags(WRITE, DENY_OOM)
                .key(1, RW, INSERT)
                .since("1.0.0")
                .syntax("key item [item ...]")
                .summary("Adds items, and tells of each whether it is new."));
        table.add(command("bf.insert", this::insert)
                .arity(-4)
                .flags(WRITE, DENY_OOM)
                .key(1, RW, INSERT)
                .since("1.0.0")
                .syntax("key [CAPACITY capacity:integer] [ERROR error:double] [EXPANSION expansion:integer] [NOCREATE]"
                        + " [NONSCALING] ITEMS item [item ...]")
                .summary("Adds items, with the options for a filter that has to be made first."));
        table.add(command("bf.exists", BloomCommands::exists)
                .arity(3)
                .flags(READ_ONLY, FAST)
                .key(1, RO, ACCESS)
                .since("1.0.0")
                .syntax("key item")
                .summary("Tells whether an item may have been added."));
        table.add(command("bf.mexists", BloomCommands::manyExist)
                .arity(-3)
                .flags(READ_ONLY, FAST)
                .key(1, RO, ACCESS)
                .since("1.0.0")
                .syntax("key item [item ...]")
                .summary("Tells of each item whether it may have been added."));
    }

    private void reserve(Call call) {
        FilterOptions options = new FilterOptions(settings).readForReserve(call.argumentsFrom(2));
        CommandError.refuseIf(call.db().write(call.key(), BLOOM) != null, "item exists");
        call.changed(create(call, options), RESERVED);
        call.reply().ok();
    }

    private void addOne(Call call) {
        add(call, new FilterOptions(settings), 2);
    }

    private void insert(Call call) {
        Arguments words = call.argumentsFrom(2);
        FilterOptions options = new FilterOptions(settings).readForInsert(words);
        addMany(call, options, words.position());
    }

    private void addMany(Call call, FilterOptions options, int firstItem) {
        long mark = call.reply().begin();
        call.reply().endArray(mark, add(call, options, firstItem));
    }

    /** Writes a reply for each item, up to the first that finds no room, and returns how many it wrote. */
    private int add(Call call, FilterOptions options, int firstItem) {
        BloomValue found = call.db().write(call.key(), BLOOM);
        CommandError.refuseIf(found == null && !options.mayCreate(), NOT_FOUND);
        BloomValue value = found != null ? found : create(call, options);
        BloomFilter filter = value.filter();
        ReplyWriter reply = call.reply();
        int added = 0;
        int next = firstItem;
        for (; next < call.count(); next++) {
            Outcome outcome = filter.add(call.arg(next));
            if (outcome == Outcome.FULL && grow(call, filter)) {
                outcome = filter.add(call.arg(next));
            }
            if (outcome == Outcome.FULL) {
                reply.error(filter.scales() ? "ERR problem inserting into filter" : "ERR non scaling filter is full");
                break;
            }
            added += outcome == Outcome.ADDED ? 1 : 0;
            reply.bool(outcome == Outcome.ADDED);
        }
        boolean stopped = next < call.count();
        if (added > 0) {
            if (found == null || stopped) {
                // A replica with more memory must stop at the same item.
                call.propagateAs("BF.MADD")
                        .add(call.key())
                        .add(call, firstItem, next)
                        .end();
            }
            call.changed(value, ADDED, added);
        }
        return next - firstItem + (stopped ? 1 : 0);
    }

    private boolean grow(Call call, BloomFilter filter) {
        boolean possible =
                filter.canGrow() && headroom.allows(call, filter.nextShape().memoryBytes());
        if (possible) {
            filter.grow();
        }
        return possible;
    }

    private BloomValue create(Call call, FilterOptions options) {
        LayerShape shape = options.firstShape();
        CommandError.refuseIf(!shape.isSound(), "could not create filter");
        CommandError.refuseIf(!headroom.allows(call, shape.memoryBytes()), NO_MEMORY);
        BloomFilter filter = options.create();
        BloomValue value = call.db().writeOrCreate(call.key(), BLOOM);
        value.set(filter);
        options.propagateCreation(call);
        return value;
    }

    private static void manyExist(Call call) {
        call.reply().array(call.count() - 2);
        exists(call);
    }

    /** As in RedisBloom, a key of another type holds no item, and is no error. */
    private static void exists(Call call) {
        BloomFilter filter = call.db().read(call.key()) instanceof BloomValue value ? value.filter() : null;
        for (int i = 2; i < call.count(); i++) {
            call.reply().bool(filter != null && filter.mayContain(call.arg(i)));
        }
    }
}
