package dev.tazza.command.string;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Flag.DENY_OOM;
import static dev.tazza.engine.Flag.FAST;
import static dev.tazza.engine.Flag.READ_ONLY;
import static dev.tazza.engine.Flag.WRITE;
import static dev.tazza.engine.KeyFlag.ACCESS;
import static dev.tazza.engine.KeyFlag.DELETE;
import static dev.tazza.engine.KeyFlag.INSERT;
import static dev.tazza.engine.KeyFlag.OW;
import static dev.tazza.engine.KeyFlag.RO;
import static dev.tazza.engine.KeyFlag.RW;
import static dev.tazza.engine.KeyFlag.UPDATE;
import static dev.tazza.engine.KeyFlag.VARIABLE_FLAGS;
import static dev.tazza.value.ValueType.STRING;

import dev.tazza.bytes.Slice;
import dev.tazza.command.support.ExpiryUnit;
import dev.tazza.command.support.KeyExpiry;
import dev.tazza.command.support.KeyRuns;
import dev.tazza.engine.Arguments;
import dev.tazza.engine.Call;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Effect;
import dev.tazza.engine.Group;
import dev.tazza.engine.KeyFinder;
import dev.tazza.engine.KeyFlag;
import dev.tazza.keyspace.Database;
import dev.tazza.keyspace.Event;
import dev.tazza.keyspace.Keyspace;
import dev.tazza.value.StringValue;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reading and replacing whole strings. */
public final class StringCommands implements CommandFamily {
    /** A key has been given a new string. */
    public static final Event SET = new Event("set", STRING);

    private static final Set<KeyFlag> OVERWRITES = KeyFlag.setOf(OW, UPDATE);
    private static final Set<KeyFlag> COMPARES = KeyFlag.setOf(RW, UPDATE);
    private static final Set<KeyFlag> EXCHANGES = KeyFlag.setOf(RW, ACCESS, UPDATE);

    private final KeyRuns keys;
    private final SetOptions options = new SetOptions();

    public StringCommands(Keyspace keyspace) {
        this.keys = new KeyRuns(keyspace);
    }

    @Override
    public Group group() {
        return Group.STRING;
    }

    @Override
    public void declare(CommandTable table) {
        declareReaders(table);
        declareWriters(table);
        table.include(new MultiSetCommands(keys), new ComparingCommands());
    }

    private void declareReaders(CommandTable table) {
        table.add(command("get", StringCommands::get)
                .arity(2)
                .flags(READ_ONLY, FAST)
                .key(1, RO, ACCESS)
                .since("1.0.0")
                .syntax("key")
                .summary("Returns a string."));
        table.add(command("mget", this::getMany)
                .arity(-2)
                .flags(READ_ONLY, FAST)
                .keysFrom(1, RO, ACCESS)
                .tips("request_policy:multi_shard")
                .since("1.0.0")
                .syntax("key [key ...]")
                .summary("Returns several strings, with nil for each key that holds none."));
        table.add(command("getdel", StringCommands::getAndDelete)
                .arity(2)
                .flags(WRITE, FAST)
                .key(1, RW, ACCESS, DELETE)
                .since("6.2.0")
                .syntax("key")
                .summary("Returns a string and deletes its key."));
        table.add(command("getex", this::getAndExpire)
                .arity(-2)
                .flags(WRITE, FAST)
                .key(1, RW, ACCESS, UPDATE)
                .since("6.2.0")
                .syntax("key [" + ExpiryUnit.SYNTAX + " | PERSIST]")
                .summary("Returns a string and changes its expiry."));
    }

    private void declareWriters(CommandTable table) {
        table.add(command("set", this::set)
                .arity(-3)
                .flags(WRITE, DENY_OOM)
                .key(1, RW, ACCESS, UPDATE, VARIABLE_FLAGS)
                .findKeysWith(StringCommands::findKeyOfSet)
                .since("1.0.0")
                .syntax("key value [NX | XX | " + Comparison.SYNTAX + "] [GET] [" + ExpiryUnit.SYNTAX + " | KEEPTTL]")
                .summary("Stores a string, whatever the key held."));
        table.add(command("setnx", StringCommands::setIfAbsent)
                .arity(3)
                .flags(WRITE, DENY_OOM, FAST)
                .key(1, OW, INSERT)
                .since("1.0.0")
                .deprecated("2.6.12", "`SET` with `NX`")
                .syntax("key value")
                .summary("Stores a string unless the key is taken."));
        table.add(command("setex", call -> setExpiring(call, ExpiryUnit.EX))
                .arity(4)
                .flags(WRITE, DENY_OOM)
                .key(1, OW, UPDATE)
                .since("2.0.0")
                .deprecated("2.6.12", "`SET` with `EX`")
                .syntax("key seconds:integer value")
                .summary("Stores a string for so many seconds."));
        table.add(command("psetex", call -> setExpiring(call, ExpiryUnit.PX))
                .arity(4)
                .flags(WRITE, DENY_OOM)
                .key(1, OW, UPDATE)
                .since("2.6.0")
                .deprecated("2.6.12", "`SET` with `PX`")
                .syntax("key milliseconds:integer value")
                .summary("Stores a string for so many milliseconds."));
        table.add(command("getset", StringCommands::getAndSet)
                .arity(3)
                .flags(WRITE, DENY_OOM, FAST)
                .key(1, RW, ACCESS, UPDATE)
                .since("1.0.0")
                .deprecated("6.2.0", "`SET` with `GET`")
                .syntax("key value")
                .summary("Stores a string and returns the one before it."));
    }

    /** Only a SET with GET needs permission to read. */
    private static boolean findKeyOfSet(Call call, KeyFinder.Visitor visitor) {
        boolean reads = false;
        boolean compares = false;
        for (Arguments options = call.argumentsFrom(3); options.hasNext(); ) {
            compares |= Comparison.take(options) != null;
            reads |= options.next().is("GET");
        }
        visitor.key(1, reads ? EXCHANGES : compares ? COMPARES : OVERWRITES);
        return true;
    }

    private static void get(Call call) {
        reply(call, call.db().read(call.key(), STRING));
    }

    private void getMany(Call call) {
        call.reply().array(call.count() - 1);
        for (int i = 1; i < call.count() && !call.reply().overflowed(); i++) {
            reply(call, call.db().read(keys.key(call, i, 1)) instanceof StringValue string ? string : null);
        }
    }

    private static void getAndDelete(Call call) {
        StringValue string = readForChange(call);
        reply(call, string);
        if (string != null) {
            call.db().delete(string, Event.DEL);
            call.propagateAs("DEL").add(call.key()).end();
        }
    }

    private void getAndExpire(Call call) {
        options.readForGetEx(call);
        StringValue string = readForChange(call);
        if (string == null) {
            call.reply().nil();
            return;
        }
        long expiresAtMillis = options.expiresAtMillis(call);
        string.writeTo(call.reply());
        if (expiresAtMillis != Database.NO_EXPIRY) {
            KeyExpiry.set(call, string, expiresAtMillis);
        } else if (options.overridesDefaultExpiry && KeyExpiry.remove(call.db(), string)) {
            call.propagateAs("PERSIST").add(call.key()).end();
        }
    }

    private static void getAndSet(Call call) {
        reply(call, readForChange(call));
        store(call.db(), call.key(), call.arg(2));
        call.propagateAs("SET").add(call, 1, 3).end();
    }

    private void set(Call call) {
        if (call.count() == 3) {
            store(call.db(), call.key(), call.arg(2));
            call.reply().ok();
        } else {
            setWithOptions(call);
        }
    }

    private void setWithOptions(Call call) {
        options.readForSet(call);
        long expiresAtMillis = options.expiresAtMillis(call);
        StringValue old = options.returnsOld ? readForChange(call) : null;
        boolean allowed = conditionsHold(call);
        if (options.returnsOld) {
            reply(call, old);
        } else if (allowed) {
            call.reply().ok();
        } else {
            call.reply().nil();
        }
        if (allowed) {
            applyOptions(call, expiresAtMillis);
        }
    }

    private boolean conditionsHold(Call call) {
        Comparison comparison = options.comparison;
        if (comparison == null && !options.asksIfPresent()) {
            return true;
        }
        boolean present = call.db().write(call.key()) != null;
        return options.admits(present)
                && (comparison == null
                        || comparison.holds(present ? readForChange(call) : null, call.arg(options.operandIndex)));
    }

    private void applyOptions(Call call, long expiresAtMillis) {
        Database db = call.db();
        if (expiresAtMillis != Database.NO_EXPIRY && db.isAlreadyDue(expiresAtMillis)) {
            KeyExpiry.expireOnArrival(call);
        } else if (expiresAtMillis != Database.NO_EXPIRY) {
            boolean asGiven = options.unit == ExpiryUnit.PXAT && options.comparison == null;
            storeExpiring(call, call.arg(2), expiresAtMillis, asGiven);
        } else {
            if (options.overridesDefaultExpiry) {
                db.changed(db.putString(call.key(), call.arg(2)), SET);
            } else {
                store(db, call.key(), call.arg(2));
            }
            if (options.returnsOld || options.comparison != null) {
                propagateOutcome(call);
            }
        }
    }

    /** A replica has nothing to return or compare, and Valkey knows only one of the comparisons. */
    private void propagateOutcome(Call call) {
        Effect effect = call.propagateAs("SET").add(call, 1, 3);
        if (options.asksIfPresent()) {
            effect.add(options.onlyIfAbsent ? "NX" : "XX");
        }
        if (options.overridesDefaultExpiry) {
            effect.add("KEEPTTL");
        }
        effect.end();
    }

    private static void setIfAbsent(Call call) {
        boolean absent = call.db().write(call.key()) == null;
        if (absent) {
            store(call.db(), call.key(), call.arg(2));
        }
        call.reply().integer(absent);
    }

    private static void setExpiring(Call call, ExpiryUnit unit) {
        storeExpiring(call, call.arg(3), unit.parsePositive(call, call.arg(2)), false);
        call.reply().ok();
    }

    static void store(Database db, Slice key, Slice text) {
        StringValue string = db.putString(key, text);
        db.expireAt(string, Database.NO_EXPIRY);
        db.changed(string, SET);
    }

    private static void storeExpiring(Call call, Slice text, long expiresAtMillis, boolean propagatesAsGiven) {
        StringValue string = call.db().putString(call.key(), text);
        call.db().expireAt(string, expiresAtMillis);
        call.changed(string, SET);
        call.changed(string, Event.EXPIRE, 0);
        if (!propagatesAsGiven) {
            call.propagateAs("SET")
                    .add(call.key())
                    .add(text)
                    .add("PXAT")
                    .add(expiresAtMillis)
                    .end();
        }
    }

    /** Opens the call's key for writing, and counts the hit or miss as a read does. */
    private static @Nullable StringValue readForChange(Call call) {
        return call.db().inspect(call.key()) == null ? null : call.db().write(call.key(), STRING);
    }

    private static void reply(Call call, @Nullable StringValue string) {
        if (string == null) {
            call.reply().nil();
        } else {
            string.writeTo(call.reply());
        }
    }
}
