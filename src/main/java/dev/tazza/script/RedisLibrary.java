package dev.tazza.script;

import dev.tazza.bytes.Digests;
import dev.tazza.bytes.Slice;
import dev.tazza.engine.Journal;
import dev.tazza.engine.Version;
import dev.tazza.script.lua.HostFunction;
import dev.tazza.script.lua.LuaError;
import dev.tazza.script.lua.LuaStack;
import dev.tazza.script.lua.LuaState;
import dev.tazza.script.lua.LuaType;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/** The {@code redis} table. */
final class RedisLibrary {
    private static final Logger LOG = LoggerFactory.getLogger(RedisLibrary.class);
    private static final List<String> LEVEL_NAMES = List.of("DEBUG", "VERBOSE", "NOTICE", "WARNING");
    private static final List<Level> LEVELS = List.of(Level.TRACE, Level.DEBUG, Level.INFO, Level.WARN);
    private static final int TO_LOG = 1;
    private static final int TO_REPLICAS = 2;
    private static final String WRONG_ARGUMENTS = "ERR wrong number or type of arguments";

    private final LuaState state;
    private final ScriptClient client;
    private final CommandWords words;
    private final ReplyReader replies;
    private final MessageDigest sha1 = Digests.sha1();

    RedisLibrary(LuaState state, ScriptClient client) {
        this.state = state;
        this.client = client;
        words = new CommandWords(state);
        replies = new ReplyReader(state.stack());
    }

    /** Pushes the table that running code sees. */
    void push(Script.Kind kind) {
        pushCommon();
        state.defineLazily("call", (stack, count) -> call(stack, count) ? 1 : HostFunction.RAISE);
        state.defineLazily("pcall", (stack, count) -> {
            call(stack, count);
            return 1;
        });
        state.defineLazily("acl_check_cmd", (stack, count) -> {
            stack.pushBoolean(client.isPermitted(words.read(count)));
            return 1;
        });
        state.define("error_reply", this::errorReply);
        state.define("status_reply", this::statusReply);
        state.define("sha1hex", this::sha1Hex);
        state.define("setresp", this::chooseProtocol);
        state.define("set_repl", this::chooseTargets);
        constant("REPL_NONE", 0);
        constant("REPL_AOF", TO_LOG);
        constant("REPL_SLAVE", TO_REPLICAS);
        constant("REPL_REPLICA", TO_REPLICAS);
        constant("REPL_ALL", TO_LOG | TO_REPLICAS);
        if (kind == Script.Kind.SCRIPT) {
            // Effects are always what is replicated, and no debugger is ever attached.
            state.define("replicate_commands", answering(true));
            state.define("breakpoint", answering(false));
            state.define("debug", (stack, count) -> 0);
        }
    }

    /** Pushes a table of what a library also sees while it loads. */
    void pushCommon() {
        LuaStack stack = state.stack();
        stack.pushTable(0);
        state.define("log", RedisLibrary::log);
        for (int level = 0; level < LEVEL_NAMES.size(); level++) {
            constant("LOG_" + LEVEL_NAMES.get(level), level);
        }
        stack.pushString(Version.REDIS);
        stack.setField("REDIS_VERSION");
        constant(
                "REDIS_VERSION_NUM",
                Arrays.stream(Version.REDIS.split("\\.", -1))
                        .mapToInt(Integer::parseInt)
                        .reduce(0, (high, low) -> high << Byte.SIZE | low));
    }

    void reset() {
        words.release();
    }

    /** Pushes the reply, and returns false if it is an error. */
    private boolean call(LuaStack stack, int count) {
        List<Slice> command;
        try {
            command = words.read(count);
        } catch (LuaError error) {
            if (error.isFatal()) {
                throw error;
            }
            replies.pushError(error.text(), false);
            return false;
        }
        client.reply().limit(stack.heap().limitBytes());
        String error = client.run(command);
        if (error != null) {
            replies.pushError(error, true);
        } else if (client.reply().overflowed()) {
            throw stack.heap().exhausted();
        } else {
            replies.push(client.reply());
        }
        return error == null;
    }

    private int errorReply(LuaStack stack, int count) {
        String text = count == 1 && stack.type(1) == LuaType.STRING ? stack.textToZero(1) : WRONG_ARGUMENTS;
        replies.pushError(text.startsWith("-") ? text.substring(1) : text, false);
        return 1;
    }

    private int statusReply(LuaStack stack, int count) {
        if (count != 1 || stack.type(1) != LuaType.STRING) {
            replies.pushError(WRONG_ARGUMENTS, false);
            return 1;
        }
        stack.pushTable(0);
        stack.pushCopy(1);
        stack.setField("ok");
        return 1;
    }

    private int sha1Hex(LuaStack stack, int count) {
        if (count != 1) {
            throw LuaError.reply("wrong number of arguments");
        }
        stack.pushString(Digests.hex(sha1, stack.isText(1) ? stack.bytes(1) : new Slice()));
        return 1;
    }

    private int chooseProtocol(LuaStack stack, int count) {
        int version = onlyArgument(stack, count, "setresp");
        if (version != 2 && version != 3) {
            throw LuaError.reply("RESP version must be 2 or 3.");
        }
        client.reply().useResp3(version == 3);
        return 0;
    }

    private int chooseTargets(LuaStack stack, int count) {
        switch (onlyArgument(stack, count, "set_repl")) {
            case 0 -> client.propagateTo();
            case TO_LOG -> client.propagateTo(Journal.Target.AOF);
            case TO_REPLICAS -> client.propagateTo(Journal.Target.REPLICAS);
            case TO_LOG | TO_REPLICAS -> client.propagateTo(Journal.Target.values());
            default ->
                throw LuaError.reply("Invalid replication flags. Use REPL_AOF, REPL_REPLICA, REPL_ALL or REPL_NONE.");
        }
        return 0;
    }

    private static int log(LuaStack stack, int count) {
        if (count < 2) {
            throw LuaError.reply("redis.log() requires two arguments or more.");
        }
        if (!stack.isNumeric(1)) {
            throw LuaError.reply("First argument must be a number (log level).");
        }
        int level = (int) stack.number(1);
        if (level < 0 || level >= LEVELS.size()) {
            throw LuaError.reply("Invalid log level.");
        }
        if (LOG.isEnabledForLevel(LEVELS.get(level))) {
            String line = IntStream.rangeClosed(2, count)
                    .filter(stack::isText)
                    .mapToObj(index -> stack.bytes(index).toUtf8())
                    .collect(Collectors.joining(" "));
            // A script must not be able to forge a line of the log, or to drive a terminal.
            LOG.atLevel(LEVELS.get(level)).log("{}", line.replaceAll("\\p{Cc}", " "));
        }
        return 0;
    }

    private static int onlyArgument(LuaStack stack, int count, String function) {
        if (count != 1) {
            throw LuaError.reply("redis." + function + "() requires one argument.");
        }
        return (int) stack.number(1);
    }

    private static HostFunction answering(boolean answer) {
        return (stack, count) -> {
            stack.pushBoolean(answer);
            return 1;
        };
    }

    private void constant(String name, int value) {
        state.stack().pushNumber(value);
        state.stack().setField(name);
    }
}
