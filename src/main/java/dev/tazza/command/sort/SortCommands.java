package dev.tazza.command.sort;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Flag.DENY_OOM;
import static dev.tazza.engine.Flag.READ_ONLY;
import static dev.tazza.engine.Flag.WRITE;
import static dev.tazza.engine.KeyFlag.ACCESS;
import static dev.tazza.engine.KeyFlag.OW;
import static dev.tazza.engine.KeyFlag.RO;
import static dev.tazza.engine.KeyFlag.UPDATE;
import static dev.tazza.value.ValueType.LIST;

import dev.tazza.acl.AclCategory;
import dev.tazza.bytes.Slice;
import dev.tazza.command.support.Destination;
import dev.tazza.encoding.End;
import dev.tazza.engine.Call;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Declaration;
import dev.tazza.engine.Group;
import dev.tazza.engine.KeySpec;
import dev.tazza.keyspace.Event;
import dev.tazza.keyspace.FieldExpiry;
import dev.tazza.keyspace.Keyspace;
import dev.tazza.resp.ReplyWriter;
import dev.tazza.value.ListValue;
import dev.tazza.value.Value;
import java.util.List;

/** Sorting a list, a set or a sorted set. */
public final class SortCommands implements CommandFamily {
    private static final Event SORTSTORE = new Event("sortstore", LIST);
    private static final KeySpec.Unknown UNKNOWN = new KeySpec.Unknown();
    private static final String SYNTAX = "key [BY by-pattern:pattern] [LIMIT offset:integer count:integer] "
            + "[GET get-pattern:pattern [GET get-pattern:pattern ...]] [ASC | DESC] [ALPHA]";

    private final Keyspace keyspace;
    private final FieldExpiry expiry;

    public SortCommands(Keyspace keyspace, FieldExpiry expiry) {
        this.expiry = expiry;
        this.keyspace = keyspace;
    }

    @Override
    public Group group() {
        return Group.GENERIC;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(sorting("sort", true)
                .flags(WRITE, DENY_OOM)
                .keys(UNKNOWN, UNKNOWN, OW, UPDATE)
                .since("1.0.0")
                .syntax(SYNTAX + " [STORE destination:key]")
                .summary("Orders the elements of a list, set or sorted set, and may store them as a list."));
        table.add(sorting("sort_ro", false)
                .flags(READ_ONLY)
                .since("7.0.0")
                .syntax(SYNTAX)
                .summary("Orders elements as SORT does, but never stores them."));
    }

    private Declaration sorting(String name, boolean mayStore) {
        return command(name, call -> sort(call, new SortOptions(call, mayStore)))
                .arity(-2)
                .categories(AclCategory.SET, AclCategory.SORTEDSET, AclCategory.LIST, AclCategory.DANGEROUS)
                .key(1, RO, ACCESS)
                .keys(UNKNOWN, UNKNOWN, RO, ACCESS)
                .findKeysWith((call, visitor) -> SortOptions.findKeys(call, visitor, mayStore));
    }

    private void sort(Call call, SortOptions options) {
        Sorting sorting = new Sorting(keyspace, expiry, call, options);
        Value source = call.db().read(call.key());
        List<Slice> elements = source == null ? List.of() : sorting.select(source);
        long length = (long) elements.size() * Math.max(1, options.outputs.size());
        ReplyWriter reply = call.reply();
        if (options.destination == null) {
            reply.array(length);
            for (int i = 0; i < elements.size() && !reply.overflowed(); i++) {
                sorting.output(elements.get(i), reply::bulkOrNil);
            }
            return;
        }
        ListValue result = LIST.create(keyspace.context());
        for (Slice element : elements) {
            sorting.output(element, found -> result.push(End.TAIL, found == null ? new Slice() : found));
        }
        Destination.store(call, options.destination, result, length, SORTSTORE, length);
    }
}
