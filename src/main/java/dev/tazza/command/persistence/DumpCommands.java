package dev.tazza.command.persistence;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Flag.ASKING;
import static dev.tazza.engine.Flag.DENY_OOM;
import static dev.tazza.engine.Flag.READ_ONLY;
import static dev.tazza.engine.Flag.WRITE;
import static dev.tazza.engine.KeyFlag.ACCESS;
import static dev.tazza.engine.KeyFlag.OW;
import static dev.tazza.engine.KeyFlag.RO;
import static dev.tazza.engine.KeyFlag.UPDATE;

import dev.tazza.acl.AclCategory;
import dev.tazza.bytes.Slice;
import dev.tazza.command.support.ExpiryUnit;
import dev.tazza.config.Settings;
import dev.tazza.config.type.EventClass;
import dev.tazza.encoding.Sds;
import dev.tazza.engine.Arguments;
import dev.tazza.engine.Call;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Declaration;
import dev.tazza.engine.Effect;
import dev.tazza.engine.Group;
import dev.tazza.engine.report.DebugActions;
import dev.tazza.keyspace.Database;
import dev.tazza.keyspace.Event;
import dev.tazza.persistence.rdb.PayloadWriter;
import dev.tazza.persistence.rdb.ValuePayload;
import dev.tazza.resp.CommandError;
import dev.tazza.resp.ReplyWriter;
import dev.tazza.value.HashValue;
import dev.tazza.value.Value;
import dev.tazza.value.ValueContext;
import dev.tazza.value.ValueType;

/** DUMP and RESTORE. */
public final class DumpCommands implements CommandFamily {
    private static final Event RESTORE = new Event("restore", EventClass.GENERIC);
    private static final int UNSTATED = -1;
    private static final int MAX_FREQUENCY = 255;

    private static final class Options {
        boolean replace;
        boolean absolute;
        long idleSeconds = UNSTATED;
        int frequency = UNSTATED;
    }

    private final ValueContext context;
    private final Settings settings;
    private boolean verifyChecksums = true;

    public DumpCommands(ValueContext context, Settings settings) {
        this.context = context;
        this.settings = settings;
    }

    @Override
    public Group group() {
        return Group.GENERIC;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(command("dump", this::dump)
                .arity(2)
                .flags(READ_ONLY)
                .key(1, RO, ACCESS)
                .syntax("key")
                .tips("nondeterministic_output")
                .since("2.6.0")
                .summary("Gives a key's value in the form that RESTORE takes."));
        table.add(restoring("restore").since("2.6.0").summary("Makes a key from what DUMP gave."));
        table.add(restoring("restore-asking")
                .flags(ASKING)
                .since("3.0.0")
                .summary("RESTORE, as a node of a Redis Cluster sends it for MIGRATE."));
    }

    public void addTo(DebugActions debug) {
        debug.add(
                "set-skip-checksum-validation",
                3,
                "<0 | 1>",
                "Makes RESTORE ignore the checksum of a payload.",
                call -> {
                    verifyChecksums = call.longArg(2) == 0;
                    call.reply().ok();
                });
    }

    private Declaration restoring(String name) {
        return command(name, this::restore)
                .arity(-4)
                .flags(WRITE, DENY_OOM)
                .categories(AclCategory.KEYSPACE, AclCategory.DANGEROUS)
                .key(1, OW, UPDATE)
                .syntax("key ttl:integer serialized-value [REPLACE] [ABSTTL]"
                        + " [IDLETIME seconds:integer] [FREQ frequency:integer]");
    }

    private void dump(Call call) {
        Value value = call.db().read(call.key());
        ReplyWriter reply = call.reply();
        if (value == null) {
            reply.nil();
            return;
        }
        PayloadWriter payload = new PayloadWriter(value, settings.snapshot);
        long mark = reply.begin();
        while (payload.writeMore(reply::raw) && !reply.overflowed()) {}
        reply.endBulk(mark);
    }

    private void restore(Call call) {
        Options options = readOptions(call.argumentsFrom(4));
        Database db = call.db();
        if (!options.replace && db.write(call.key()) != null) {
            throw new CommandError("BUSYKEY Target key name already exists.");
        }
        long ttl = call.longArg(2);
        if (ttl < 0) {
            throw CommandError.of("Invalid TTL value, must be >= 0");
        }
        long expiresAt = ttl == 0
                ? Database.NO_EXPIRY
                : (options.absolute ? ExpiryUnit.PXAT : ExpiryUnit.PX).toUnixMillis(call, ttl);
        Value read = ValuePayload.read(call.arg(3), verifyChecksums, context);
        if (ttl == 0 || !db.isAlreadyDue(expiresAt)) {
            ValueType<?> former = db.typeOf(call.key());
            Value value = db.put(call.key(), read);
            db.expireAt(value, expiresAt);
            db.restoreUse(value, options.idleSeconds, options.frequency);
            call.changed(value, RESTORE);
            db.overwrote(value, former);
            propagate(call, value, expiresAt, options);
        } else if (db.expireOnArrival(call.key())) {
            call.propagateAs(settings.memory.lazyfreeLazyServerDel.get() ? "UNLINK" : "DEL")
                    .add(call.key())
                    .end();
        }
        call.reply().ok();
    }

    /** Replicas and the AOF get a time that is absolute, and the oldest form of the value, whoever wrote the payload. */
    private void propagate(Call call, Value value, long expiresAt, Options options) {
        boolean relative = expiresAt != Database.NO_EXPIRY && !options.absolute;
        boolean portable = ValuePayload.isPortable(call.arg(3));
        if (portable && !relative) {
            return;
        }
        if (value instanceof HashValue hash && hash.hasExpiringParts()) {
            propagateFields(call, hash, expiresAt);
            return;
        }
        Effect effect = call.propagateAs(call.arg(0).toString()).add(call.key()).add(Math.max(0, expiresAt));
        if (portable) {
            effect.add(call.arg(3));
        } else {
            Sds payload = new Sds();
            new PayloadWriter(value, settings.snapshot).writeAll(payload::append);
            effect.add(payload.view(new Slice()));
        }
        effect.add(call, 4, call.count());
        (relative ? effect.add("ABSTTL") : effect).end();
    }

    /** No payload with field expiries is read by both Redis and Valkey, but these commands are. */
    private static void propagateFields(Call call, HashValue hash, long expiresAt) {
        Slice key = call.key();
        call.propagateAs("DEL").add(key).end();
        hash.forEach(field -> {
            call.propagateAs("HSET")
                    .add(key)
                    .add(field.name())
                    .add(field.value())
                    .end();
            if (field.expires()) {
                call.propagateAs("HPEXPIREAT")
                        .add(key)
                        .add(field.expiresAtMillis())
                        .add("FIELDS")
                        .add(1)
                        .add(field.name())
                        .end();
            }
        });
        if (expiresAt != Database.NO_EXPIRY) {
            call.propagateAs("PEXPIREAT").add(key).add(expiresAt).end();
        }
    }

    private static Options readOptions(Arguments arguments) {
        Options options = new Options();
        while (arguments.hasNext()) {
            if (arguments.take("REPLACE")) {
                options.replace = true;
            } else if (arguments.take("ABSTTL")) {
                options.absolute = true;
            } else if (options.frequency == UNSTATED && arguments.take("IDLETIME", 1)) {
                options.idleSeconds = arguments.nextLong();
                if (options.idleSeconds < 0) {
                    throw CommandError.of("Invalid IDLETIME value, must be >= 0");
                }
            } else if (options.idleSeconds == UNSTATED && arguments.take("FREQ", 1)) {
                long frequency = arguments.nextLong();
                if (frequency < 0 || frequency > MAX_FREQUENCY) {
                    throw CommandError.of("Invalid FREQ value, must be >= 0 and <= 255");
                }
                options.frequency = (int) frequency;
            } else {
                throw CommandError.syntax();
            }
        }
        return options;
    }
}
