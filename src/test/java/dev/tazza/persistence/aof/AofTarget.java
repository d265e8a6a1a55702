package dev.tazza.persistence.aof;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertFalse;

import dev.tazza.bytes.Slice;
import dev.tazza.config.Settings;
import dev.tazza.engine.Flag;
import dev.tazza.fuzz.ServerTarget;
import dev.tazza.persistence.Fixtures;
import dev.tazza.persistence.LoadException;
import dev.tazza.persistence.rdb.RdbException;
import dev.tazza.persistence.rdb.RdbInput;
import dev.tazza.testing.Cli;
import java.io.ByteArrayInputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;

/** The commands of a log are read and replayed, or refused as damage. Only those that write can be named. */
public final class AofTarget extends ServerTarget {
    private final Settings settings = new Settings();

    private static final Set<String> ALSO_LOGGED = Set.of("select", "multi", "exec", "function", "xgroup");

    public AofTarget(Path directory) {
        super(directory);
        server.remove(command -> !command.has(Flag.WRITE) && !ALSO_LOGGED.contains(command.name()));
    }

    @Override
    public List<String> seeds() {
        return List.of(
                Slice.of(Fixtures.read("log/appendonly.aof.1.incr.aof")).toString(),
                "#TS:1700000000\r\n" + Cli.encodeLines("SELECT 1", "MULTI", "INCRBY n 5", "SETRANGE s 3 abc", "EXEC"),
                Cli.encodeLines(
                        "ZADD z 1.5 a 2 b", "ZUNIONSTORE u 1 z WEIGHTS 2", "RPUSH l 1 2", "SORT l LIMIT 0 1 STORE m"),
                Cli.encodeLines(
                        "XADD s 1-1 f v",
                        "XGROUP CREATE s g 0",
                        "XCLAIM s g c 0 1-1 FORCE",
                        "XSETID s 5-0",
                        "XTRIM s MINID 2"));
    }

    @Override
    public boolean accepts(String input) {
        server.call("FLUSHALL");
        server.call("FUNCTION FLUSH");
        byte[] bytes = input.getBytes(ISO_8859_1);
        Lookahead lookahead = new Lookahead(new ByteArrayInputStream(bytes), bytes.length);
        RdbInput in = new RdbInput(new ByteArrayInputStream(bytes), input.length());
        CommandReader reader = new CommandReader(in, input.length());
        Replay replay = new Replay(
                server.runner(), server.table(), server.newLoader(), settings, Path.of("fuzzed.aof"), lookahead);
        try {
            while (!in.isAtEnd()) {
                long start = in.offset();
                List<Slice> words = reader.next();
                if (!words.isEmpty()) {
                    replay.accept(words, start, in.offset());
                }
            }
            return true;
        } catch (LoadException refused) {
            assertFalse(refused.getMessage().matches("(?s).*: \"(ERR internal error|OOM).*"), refused::getMessage);
            return false;
        } catch (CommandReader.TornException | RdbException damaged) {
            return false;
        }
    }
}
