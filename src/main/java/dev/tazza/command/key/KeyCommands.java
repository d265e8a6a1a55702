package dev.tazza.command.key;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Flag.FAST;
import static dev.tazza.engine.Flag.READ_ONLY;
import static dev.tazza.engine.Flag.TOUCHES_ANY_KEY;
import static dev.tazza.engine.Flag.WRITE;
import static dev.tazza.engine.KeyFlag.DELETE;
import static dev.tazza.engine.KeyFlag.RM;
import static dev.tazza.engine.KeyFlag.RO;

import dev.tazza.acl.AclCategory;
import dev.tazza.bytes.Glob;
import dev.tazza.bytes.Slice;
import dev.tazza.command.support.KeyRuns;
import dev.tazza.command.support.Scan;
import dev.tazza.config.type.BooleanSetting;
import dev.tazza.engine.Call;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Declaration;
import dev.tazza.engine.Group;
import dev.tazza.keyspace.Database;
import dev.tazza.keyspace.Keyspace;
import dev.tazza.resp.ReplyWriter;
import dev.tazza.value.Value;
import dev.tazza.value.ValueType;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/** Finding and deleting keys. */
public final class KeyCommands implements CommandFamily {
    /** Ends RANDOMKEY on a server that may not delete the expired keys that it draws. */
    private static final int MAX_FRUITLESS_DRAWS = 100;

    private final Keyspace keyspace;
    private final KeyRuns keys;
    private final BooleanSetting expiresWhenNested;

    public KeyCommands(Keyspace keyspace, BooleanSetting expiresWhenNested) {
        this.expiresWhenNested = expiresWhenNested;
        this.keyspace = keyspace;
        this.keys = new KeyRuns(keyspace);
    }

    @Override
    public Group group() {
        return Group.GENERIC;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(onEachKey("del", Database::delete)
                .flags(WRITE)
                .keysFrom(1, RM, DELETE)
                .since("1.0.0")
                .summary("Deletes keys and counts those that were there."));
        table.add(onEachKey("unlink", Database::delete)
                .flags(WRITE, FAST)
                .keysFrom(1, RM, DELETE)
                .since("4.0.0")
                .summary("Deletes keys as DEL does; neither waits for their memory to be freed."));
        table.add(onEachKey("exists", (db, key) -> db.inspect(key) != null)
                .flags(READ_ONLY, FAST)
                .keysFrom(1, RO)
                .since("1.0.0")
                .summary("Counts the given keys that are there."));
        table.add(onEachKey("touch", Database::touch)
                .flags(READ_ONLY, FAST)
                .keysFrom(1, RO)
                .since("3.2.1")
                .summary("Marks keys as just used and counts those that are there."));
        table.add(command("type", this::type)
                .arity(2)
                .flags(READ_ONLY, FAST)
                .key(1, RO)
                .since("1.0.0")
                .syntax("key")
                .summary("Names the type of a key's value."));
        table.add(command("keys", this::keys)
                .arity(2)
                .flags(READ_ONLY)
                .categories(AclCategory.KEYSPACE, AclCategory.DANGEROUS)
                .tips("request_policy:all_shards", "nondeterministic_output_order")
                .since("1.0.0")
                .syntax("pattern:pattern")
                .summary("Lists every key that matches a pattern."));
        table.add(command("scan", this::scan)
                .arity(-2)
                .flags(READ_ONLY, TOUCHES_ANY_KEY)
                .tips("nondeterministic_output", "request_policy:special", "response_policy:special")
                .since("2.8.0")
                .syntax("cursor:integer [MATCH pattern:pattern] [COUNT count:integer] [TYPE type]")
                .summary("Lists the keys a few at a time."));
        table.add(command("randomkey", this::randomKey)
                .arity(1)
                .flags(READ_ONLY, TOUCHES_ANY_KEY)
                .tips("request_policy:all_shards", "response_policy:special", "nondeterministic_output")
                .since("1.0.0")
                .summary("Picks a key at random."));
    }

    /** Declares a command that answers with the number of its keys for which {@code action} holds. */
    private Declaration onEachKey(String name, BiPredicate<Database, Slice> action) {
        return command(name, call -> count(call, action))
                .arity(-2)
                .tips("request_policy:multi_shard", "response_policy:agg_sum")
                .syntax("key [key ...]");
    }

    private void count(Call call, BiPredicate<Database, Slice> action) {
        int count = 0;
        for (int i = 1; i < call.count(); i++) {
            count += action.test(call.db(), keys.key(call, i, 1)) ? 1 : 0;
        }
        call.reply().integer(count);
    }

    private void type(Call call) {
        Value value = call.db().inspect(call.key());
        call.reply().simple(value == null ? "none" : value.type().name());
    }

    private void keys(Call call) {
        ReplyWriter reply = call.reply();
        Slice pattern = call.arg(1);
        long mark = reply.begin();
        long[] matches = {0};
        call.db().forEachKey(key -> {
            if (!reply.overflowed() && Glob.matches(pattern, key)) {
                reply.bulk(key);
                matches[0]++;
            }
        });
        reply.endArray(mark, matches[0]);
    }

    private void scan(Call call) {
        long cursor = Scan.cursor(call.arg(1));
        Scan scan = Scan.ofKeys(call);
        Database db = call.db();
        scan.run(cursor, at -> db.scan(at, scan::offer), key -> isLive(call, key, scan.type()));
    }

    private boolean isLive(Call call, Slice key, @Nullable Slice wantedType) {
        ValueType<?> type = call.db().typeOf(key);
        if (type == null && (!call.isNested() || expiresWhenNested.get())) {
            // A lookup deletes a key that has expired.
            keyspace.releaseValues();
            call.db().peek(key);
        }
        return type != null && (wantedType == null || wantedType.is(type.name()));
    }

    private void randomKey(Call call) {
        Database db = call.db();
        Slice key = db.randomKey();
        int fruitless = 0;
        while (key != null && fruitless < MAX_FRUITLESS_DRAWS && !isLive(call, key, null)) {
            fruitless += db.table().contains(key) ? 1 : 0;
            key = db.randomKey();
        }
        call.reply().bulkOrNil(key);
    }
}
