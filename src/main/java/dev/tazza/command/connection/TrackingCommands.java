package dev.tazza.command.connection;

import dev.tazza.bytes.Slice;
import dev.tazza.engine.Arguments;
import dev.tazza.engine.Call;
import dev.tazza.engine.Clients;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Group;
import dev.tazza.engine.memory.Allowance;
import dev.tazza.engine.tracking.Tracker;
import dev.tazza.engine.tracking.Tracking;
import dev.tazza.resp.CommandError;
import dev.tazza.resp.ReplyWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The subcommands of CLIENT for caching on the client's side. */
public final class TrackingCommands implements CommandFamily {
    private static final String STOP_FIRST =
            " before disabling tracking for this client, and then re-enabling it with a different mode.";

    /** The options of CLIENT TRACKING, as they were given. */
    private static final class Options {
        final List<Slice> prefixes = new ArrayList<>();
        long redirect = Tracker.NO_REDIRECT;
        boolean broadcast;
        boolean optIn;
        boolean optOut;
        boolean noLoop;
    }

    private final Tracking tracking;
    private final Clients clients;

    public TrackingCommands(Tracking tracking, Clients clients) {
        this.tracking = tracking;
        this.clients = clients;
    }

    @Override
    public Group group() {
        return Group.CONNECTION;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(ClientCommands.subcommand("tracking", this::track)
                .arity(-3)
                .since("6.0.0")
                .syntax("<ON | OFF> [REDIRECT client-id:integer] [PREFIX prefix [PREFIX prefix ...]]"
                        + " [BCAST] [OPTIN] [OPTOUT] [NOLOOP]")
                .summary("Starts or stops messages about changes to the keys that this connection caches."));
        table.add(ClientCommands.subcommand("caching", this::caching)
                .arity(3)
                .since("6.0.0")
                .syntax("<YES | NO>")
                .summary("Opts the next command in to tracking, or out of it."));
        table.add(ClientCommands.subcommand(
                        "getredir",
                        call -> call.reply()
                                .integer(tracking.tracker(call.client()).redirect()))
                .arity(2)
                .since("6.0.0")
                .summary("Returns the id of the connection that gets this one's invalidations."));
        table.add(ClientCommands.subcommand("trackinginfo", this::describe)
                .arity(2)
                .since("6.2.0")
                .summary("Returns the tracking options of this connection."));
    }

    private void track(Call call) {
        Options options = readOptions(call.argumentsFrom(3));
        Tracker tracker = tracking.tracker(call.client());
        if (ClientCommands.either(call.arg(2), "ON", "OFF")) {
            Tracker.Mode mode = chooseMode(options, tracker.mode());
            Allowance.requireRoomForNames(call, tracker.memoryBytes());
            requireNoOverlap(options.prefixes, tracker.prefixes());
            boolean everyKey = options.broadcast && options.prefixes.isEmpty();
            tracking.start(
                    tracker,
                    mode,
                    options.redirect,
                    options.noLoop,
                    everyKey ? List.of(new Slice()) : options.prefixes);
        } else {
            tracking.stop(tracker);
        }
        call.reply().ok();
    }

    private Options readOptions(Arguments arguments) {
        Options options = new Options();
        while (arguments.hasNext()) {
            if (arguments.take("REDIRECT", 1)) {
                if (options.redirect != Tracker.NO_REDIRECT) {
                    throw CommandError.of("A client can only redirect to a single other client");
                }
                options.redirect = arguments.nextLong();
                if (clients.find(options.redirect) == null) {
                    throw CommandError.of("The client ID you want redirect to does not exist");
                }
            } else if (arguments.take("PREFIX", 1)) {
                options.prefixes.add(arguments.next().copy());
            } else if (arguments.take("BCAST")) {
                options.broadcast = true;
            } else if (arguments.take("OPTIN")) {
                options.optIn = true;
            } else if (arguments.take("OPTOUT")) {
                options.optOut = true;
            } else if (arguments.take("NOLOOP")) {
                options.noLoop = true;
            } else {
                throw CommandError.syntax();
            }
        }
        return options;
    }

    private static Tracker.Mode chooseMode(Options options, Tracker.Mode current) {
        CommandError.refuseIf(
                !options.broadcast && !options.prefixes.isEmpty(), "PREFIX option requires BCAST mode to be enabled");
        CommandError.refuseIf(
                current != Tracker.Mode.OFF && options.broadcast != (current == Tracker.Mode.BROADCAST),
                "You can't switch BCAST mode on/off" + STOP_FIRST);
        CommandError.refuseIf(
                options.broadcast && (options.optIn || options.optOut),
                "OPTIN and OPTOUT are not compatible with BCAST");
        CommandError.refuseIf(options.optIn && options.optOut, "You can't specify both OPTIN mode and OPTOUT mode");
        CommandError.refuseIf(
                (options.optIn && current == Tracker.Mode.OPT_OUT)
                        || (options.optOut && current == Tracker.Mode.OPT_IN),
                "You can't switch OPTIN/OPTOUT mode" + STOP_FIRST);
        if (options.optIn || options.optOut) {
            return options.optIn ? Tracker.Mode.OPT_IN : Tracker.Mode.OPT_OUT;
        }
        return options.broadcast ? Tracker.Mode.BROADCAST : Tracker.Mode.READS;
    }

    private static void requireNoOverlap(List<Slice> added, NavigableSet<Slice> held) {
        NavigableSet<Slice> earlier = new TreeSet<>();
        for (Slice prefix : added) {
            Slice clash = overlapping(prefix, held);
            if (clash != null) {
                throw overlap(prefix, "an existing", clash);
            }
            clash = overlapping(prefix, earlier);
            if (clash != null) {
                throw overlap(clash, "another provided", prefix);
            }
            earlier.add(prefix);
        }
    }

    /** In a set without overlaps, only a neighbour in the order can begin the prefix or be begun by it. */
    private static @Nullable Slice overlapping(Slice prefix, NavigableSet<Slice> others) {
        // BCAST alone adds the empty prefix without asking whether there are others.
        Slice below = others.contains(new Slice()) ? others.first() : others.floor(prefix);
        if (below != null && prefix.startsWith(below)) {
            return below;
        }
        Slice above = others.higher(prefix);
        return above != null && above.startsWith(prefix) ? above : null;
    }

    private static CommandError overlap(Slice one, String whose, Slice other) {
        return CommandError.of("Prefix '" + one + "' overlaps with " + whose + " prefix '" + other
                + "'. Prefixes for a single client must not overlap.");
    }

    private void caching(Call call) {
        Tracker tracker = tracking.tracker(call.client());
        CommandError.refuseIf(
                tracker.mode() == Tracker.Mode.OFF,
                "CLIENT CACHING can be called only when the client is in tracking mode"
                        + " with OPTIN or OPTOUT mode enabled");
        if (ClientCommands.either(call.arg(2), "YES", "NO")) {
            CommandError.refuseIf(
                    tracker.mode() != Tracker.Mode.OPT_IN,
                    "CLIENT CACHING YES is only valid when tracking is enabled in OPTIN mode.");
        } else {
            CommandError.refuseIf(
                    tracker.mode() != Tracker.Mode.OPT_OUT,
                    "CLIENT CACHING NO is only valid when tracking is enabled in OPTOUT mode.");
        }
        tracker.makeException();
        call.reply().ok();
    }

    private void describe(Call call) {
        Tracker tracker = tracking.tracker(call.client());
        List<String> flags = flagsOf(tracker);
        ReplyWriter reply = call.reply();
        reply.map(3);
        reply.bulk("flags");
        reply.set(flags.size());
        flags.forEach(reply::bulk);
        reply.field("redirect", tracker.redirect());
        reply.bulk("prefixes");
        reply.array(tracker.prefixes().size());
        tracker.prefixes().forEach(reply::bulk);
    }

    private static List<String> flagsOf(Tracker tracker) {
        List<String> flags = new ArrayList<>(
                switch (tracker.mode()) {
                    case OFF -> List.of("off");
                    case READS -> List.of("on");
                    case BROADCAST -> List.of("on", "bcast");
                    case OPT_IN ->
                        tracker.makesException() ? List.of("on", "optin", "caching-yes") : List.of("on", "optin");
                    case OPT_OUT ->
                        tracker.makesException() ? List.of("on", "optout", "caching-no") : List.of("on", "optout");
                });
        if (tracker.skipsOwnWrites()) {
            flags.add("noloop");
        }
        if (tracker.isRedirectBroken()) {
            flags.add("broken_redirect");
        }
        return flags;
    }
}
