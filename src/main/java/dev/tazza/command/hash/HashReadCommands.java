package dev.tazza.command.hash;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Flag.FAST;
import static dev.tazza.engine.Flag.READ_ONLY;
import static dev.tazza.engine.KeyFlag.ACCESS;
import static dev.tazza.engine.KeyFlag.RO;

import dev.tazza.bytes.Slice;
import dev.tazza.command.support.RandomSample;
import dev.tazza.command.support.Scan;
import dev.tazza.encoding.hash.Field;
import dev.tazza.engine.Call;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Declaration;
import dev.tazza.engine.Group;
import dev.tazza.keyspace.FieldExpiry;
import dev.tazza.resp.ReplyWriter;
import dev.tazza.value.HashValue;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** Reading the fields of a hash. A field whose time has passed is removed when named, and passed over in a listing. */
public final class HashReadCommands implements CommandFamily {
    private final FieldExpiry expiry;
    private final Hashes hashes;
    private final RandomGenerator random;

    public HashReadCommands(FieldExpiry expiry, RandomGenerator random) {
        this.expiry = expiry;
        this.hashes = new Hashes(expiry);
        this.random = random;
    }

    @Override
    public Group group() {
        return Group.HASH;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(command("hget", this::get)
                .arity(3)
                .flags(READ_ONLY, FAST)
                .key(1, RO, ACCESS)
                .element(2)
                .since("2.0.0")
                .syntax("key field")
                .summary("Looks up a field's value."));
        table.add(command("hmget", this::getMany)
                .arity(-3)
                .flags(READ_ONLY, FAST)
                .key(1, RO, ACCESS)
                .since("2.0.0")
                .syntax("key field [field ...]")
                .summary("Looks up the values of several fields."));
        table.add(command("hexists", this::exists)
                .arity(3)
                .flags(READ_ONLY, FAST)
                .key(1, RO)
                .element(2)
                .since("2.0.0")
                .syntax("key field")
                .summary("Tells whether a hash has a field."));
        table.add(command("hstrlen", this::valueLength)
                .arity(3)
                .flags(READ_ONLY, FAST)
                .key(1, RO)
                .since("3.2.0")
                .syntax("key field")
                .summary("Measures a field's value in bytes."));
        table.add(command("hlen", this::size)
                .arity(2)
                .flags(READ_ONLY, FAST)
                .key(1, RO)
                .since("2.0.0")
                .syntax("key")
                .summary("Counts the fields of a hash, with expired ones that are not removed yet."));
        table.add(lister("hgetall", true, true).summary("Lists every field with its value."));
        table.add(lister("hkeys", true, false).summary("Lists the name of every field."));
        table.add(lister("hvals", false, true).summary("Lists the value of every field."));
        table.add(command("hrandfield", this::pick)
                .arity(-2)
                .flags(READ_ONLY)
                .key(1, RO, ACCESS)
                .tips("nondeterministic_output")
                .since("6.2.0")
                .syntax("key [count:integer [WITHVALUES]]")
                .summary("Picks fields at random; a negative count allows repeats."));
        table.add(command("hscan", this::scan)
                .arity(-3)
                .flags(READ_ONLY)
                .key(1, RO, ACCESS)
                .tips("nondeterministic_output")
                .since("2.8.0")
                .syntax("key cursor:integer [MATCH pattern:pattern] [COUNT count:integer] [NOVALUES]")
                .summary("Walks the fields and their values, a few at each call."));
    }

    private Declaration lister(String name, boolean names, boolean values) {
        return command(name, call -> list(call, names, values))
                .arity(2)
                .flags(READ_ONLY)
                .key(1, RO, ACCESS)
                .tips("nondeterministic_output_order")
                .since("2.0.0")
                .syntax("key");
    }

    private void get(Call call) {
        writeValuesOfNamed(call, hashes.readOne(call));
    }

    private void getMany(Call call) {
        HashValue hash = hashes.readNamed(call);
        call.reply().array(call.count() - 2);
        writeValuesOfNamed(call, hash);
    }

    private void writeValuesOfNamed(Call call, @Nullable HashValue hash) {
        for (int i = 2; i < call.count() && !call.reply().overflowed(); i++) {
            Field field = hashes.find(hash, call.arg(i));
            call.reply().bulkOrNil(field == null ? null : field.value());
        }
    }

    private void exists(Call call) {
        call.reply().integer(hashes.find(hashes.readOne(call), call.arg(2)) != null);
    }

    private void valueLength(Call call) {
        Field field = hashes.find(hashes.readOne(call), call.arg(2));
        call.reply().integer(field == null ? 0 : field.value().length());
    }

    private void size(Call call) {
        HashValue hash = hashes.read(call);
        call.reply().integer(hash == null ? 0 : hash.size());
    }

    private void list(Call call, boolean names, boolean values) {
        HashValue hash = hashes.read(call);
        ReplyWriter reply = call.reply();
        int count = hash == null ? 0 : countVisible(hash);
        if (names && values) {
            reply.map(count);
        } else {
            reply.array(count);
        }
        if (hash != null) {
            hash.forEach(field -> {
                if (names && hashes.isVisible(field)) {
                    reply.bulk(field.name());
                }
                if (values && hashes.isVisible(field)) {
                    reply.bulk(field.value());
                }
            });
        }
    }

    private int countVisible(HashValue hash) {
        if (!hash.hasExpiringParts() || hashes.isVisible(hash.nextToExpire())) {
            return hash.size();
        }
        int[] visible = {0};
        hash.forEach(field -> visible[0] += hashes.isVisible(field) ? 1 : 0);
        return visible[0];
    }

    private void pick(Call call) {
        RandomSample sample = new RandomSample(call, "WITHVALUES");
        HashValue found = hashes.read(call);
        HashValue hash = found == null ? null : expiry.expireAll(call.db(), found);
        sample.reply(hash == null ? null : new FieldPool(hash, hash.lottery(random)), random);
    }

    private void scan(Call call) {
        long cursor = Scan.cursor(call.arg(2));
        HashValue hash = hashes.read(call);
        if (hash == null) {
            Scan.replyEmpty(call);
            return;
        }
        Scan scan = Scan.ofFields(call);
        scan.run(
                cursor,
                at -> hash.scanFinely(at, field -> {
                    if (hashes.isVisible(field)) {
                        scan.offer(field.name(), field.value());
                    }
                }));
    }

    private record FieldPool(HashValue hash, Supplier<Field> lottery) implements RandomSample.Pool<Field> {
        @Override
        public long size() {
            return hash.size();
        }

        @Override
        public Field draw() {
            return lottery.get();
        }

        @Override
        public void forEach(Consumer<Field> visitor) {
            hash.forEach(visitor);
        }

        @Override
        public Slice nameOf(Field field) {
            return field.name();
        }

        @Override
        public void writePartner(Field field, ReplyWriter reply) {
            reply.bulk(field.value());
        }
    }
}
