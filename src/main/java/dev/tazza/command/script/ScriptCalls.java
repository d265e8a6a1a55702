package dev.tazza.command.script;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Flag.ALLOW_BUSY;
import static dev.tazza.engine.Flag.MAY_REPLICATE;
import static dev.tazza.engine.Flag.NO_MANDATORY_KEYS;
import static dev.tazza.engine.Flag.NO_SCRIPT;
import static dev.tazza.engine.Flag.READ_ONLY;
import static dev.tazza.engine.Flag.SKIP_MONITOR;
import static dev.tazza.engine.Flag.STALE;
import static dev.tazza.engine.KeyFlag.ACCESS;
import static dev.tazza.engine.KeyFlag.RO;
import static dev.tazza.engine.KeyFlag.RW;
import static dev.tazza.engine.KeyFlag.UPDATE;

import dev.tazza.engine.Arguments;
import dev.tazza.engine.Call;
import dev.tazza.engine.Command;
import dev.tazza.engine.Declaration;
import dev.tazza.resp.CommandError;
import dev.tazza.script.Script;
import dev.tazza.script.ScriptWatchdog;
import java.util.function.ToIntFunction;

/** What the commands for scripts and those for functions have in common. */
final class ScriptCalls {
    static final String ALL_SHARDS = "request_policy:all_shards";
    static final String ALL_SUCCEEDED = "response_policy:all_succeeded";

    private static final int KEY_COUNT_INDEX = 2;

    private ScriptCalls() {}

    /** Declares a command that runs code, which its first argument gives or names. */
    static Declaration running(String name, String code, Command.Handler handler, ToIntFunction<Call> flagsOfCall) {
        Declaration declaration = command(name, handler)
                .arity(-3)
                .flags(NO_SCRIPT, STALE, SKIP_MONITOR, NO_MANDATORY_KEYS)
                .flagsOfCall(flagsOfCall)
                .syntax(code + " numkeys:integer [key [key ...]] [arg [arg ...]]");
        return name.endsWith("_ro")
                ? declaration.flags(READ_ONLY).keysCountedAt(KEY_COUNT_INDEX, RO, ACCESS)
                : declaration.flags(MAY_REPLICATE).keysCountedAt(KEY_COUNT_INDEX, RW, ACCESS, UPDATE);
    }

    static Declaration killing(String name, ScriptWatchdog watchdog, Script.Kind kind) {
        return command(name, call -> {
                    watchdog.kill(kind);
                    call.reply().ok();
                })
                .arity(2)
                .flags(NO_SCRIPT, ALLOW_BUSY)
                .tips(ALL_SHARDS, "response_policy:one_succeeded");
    }

    static int keyCount(Call call, String ifNotANumber) {
        long count = call.longArg(KEY_COUNT_INDEX, ifNotANumber);
        if (count > call.count() - KEY_COUNT_INDEX - 1) {
            throw CommandError.of("Number of keys can't be greater than number of args");
        }
        if (count < 0) {
            throw CommandError.of("Number of keys can't be negative");
        }
        return (int) count;
    }

    /** Reads the mode of a FLUSH. */
    static boolean isAsync(Call call, String complaint) {
        Arguments arguments = call.argumentsFrom(2);
        boolean async = !arguments.take("SYNC") && arguments.take("ASYNC");
        if (arguments.hasNext()) {
            throw CommandError.of(complaint);
        }
        return async;
    }
}
