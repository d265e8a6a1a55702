package dev.tazza.persistence.aof;

import dev.tazza.bytes.Slice;
import dev.tazza.persistence.rdb.RdbInput;
import java.io.InputStream;
import java.util.List;
import java.util.function.ObjLongConsumer;

/**
 * A second reader of a file, which goes ahead to see whether a transaction is whole. The first can then run its
 * commands as it reads them, so a transaction of any size is replayed in the memory that one command takes.
 */
final class Lookahead {
    private final RdbInput in;
    private final CommandReader reader;

    Lookahead(InputStream file, long length) {
        in = new RdbInput(file, length);
        reader = new CommandReader(in, length);
    }

    /**
     * Whether an EXEC follows {@code offset}, which lies after any earlier one. {@code check} is shown each name on the
     * way, with its offset, so that a damaged EXEC does not pass for a missing one.
     */
    boolean findsExec(long offset, ObjLongConsumer<Slice> check) {
        CommandReader.skip(in, offset - in.offset());
        try {
            while (true) {
                long at = in.offset();
                List<Slice> name = reader.nextName();
                if (!name.isEmpty()) {
                    if (name.get(0).is("EXEC")) {
                        return true;
                    }
                    check.accept(name.get(0), at);
                }
            }
        } catch (CommandReader.TornException e) {
            return false;
        }
    }
}
