package dev.tazza.command.string;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Flag.READ_ONLY;
import static dev.tazza.engine.KeyFlag.ACCESS;
import static dev.tazza.engine.KeyFlag.RO;

import dev.tazza.bytes.CommonSubsequence;
import dev.tazza.bytes.Slice;
import dev.tazza.command.support.StringLimit;
import dev.tazza.engine.Arguments;
import dev.tazza.engine.Call;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Group;
import dev.tazza.engine.KeySpec;
import dev.tazza.resp.CommandError;
import dev.tazza.resp.ReplyWriter;
import dev.tazza.value.StringValue;
import dev.tazza.value.Value;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** LCS: what two strings have in common. */
public final class LcsCommand implements CommandFamily {
    private final StringLimit limit;

    public LcsCommand(StringLimit limit) {
        this.limit = limit;
    }

    @Override
    public Group group() {
        return Group.STRING;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(command("lcs", this::compare)
                .arity(-3)
                .flags(READ_ONLY)
                .keys(new KeySpec.AtIndex(1), new KeySpec.Range(1, 1, 0), RO, ACCESS)
                .since("7.0.0")
                .syntax("key1:key key2:key [LEN] [IDX] [MINMATCHLEN min-match-len:integer] [WITHMATCHLEN]")
                .summary("Finds the longest subsequence that two strings share."));
    }

    private record Options(boolean lengthOnly, boolean positions, long minRunLength, boolean withRunLengths) {
        static Options read(Arguments arguments) {
            boolean lengthOnly = false;
            boolean positions = false;
            long minRunLength = 0;
            boolean withRunLengths = false;
            while (arguments.hasNext()) {
                if (arguments.take("LEN")) {
                    lengthOnly = true;
                } else if (arguments.take("IDX")) {
                    positions = true;
                } else if (arguments.take("WITHMATCHLEN")) {
                    withRunLengths = true;
                } else if (arguments.take("MINMATCHLEN")) {
                    minRunLength = arguments.nextLong();
                } else {
                    throw CommandError.syntax();
                }
            }
            if (lengthOnly && positions) {
                throw CommandError.of("If you want both the length and indexes, please just use IDX.");
            }
            return new Options(lengthOnly, positions, minRunLength, withRunLengths);
        }
    }

    private void compare(Call call) {
        Value firstValue = call.db().read(call.arg(1));
        Value secondValue = call.db().read(call.arg(2));
        Slice first = bytesOf(firstValue);
        Slice second = bytesOf(secondValue);
        Options options = Options.read(call.argumentsFrom(3));
        // Redis's limit, for its table of four bytes a cell. Here it chiefly bounds the time.
        if ((first.length() + 1L) * (second.length() + 1L) > limit.maxBytes(call) / Integer.BYTES) {
            throw CommandError.of("Insufficient memory, transient memory for LCS exceeds proto-max-bulk-len");
        }
        CommonSubsequence common = new CommonSubsequence(first, second);
        if (options.positions()) {
            writePositions(call.reply(), common, options);
        } else if (options.lengthOnly()) {
            call.reply().integer(common.length());
        } else {
            call.reply().bulk(common.text());
        }
    }

    private static Slice bytesOf(@Nullable Value value) {
        if (value instanceof StringValue string) {
            return string.bytes();
        }
        if (value != null) {
            throw CommandError.of("The specified keys must contain string values");
        }
        return new Slice();
    }

    private static void writePositions(ReplyWriter reply, CommonSubsequence common, Options options) {
        List<CommonSubsequence.Run> runs = common.runs().stream()
                .filter(run -> run.length() >= options.minRunLength())
                .toList();
        reply.map(2);
        reply.bulk("matches");
        reply.array(runs.size());
        for (CommonSubsequence.Run run : runs) {
            reply.array(options.withRunLengths() ? 3 : 2);
            writeSpan(reply, run.firstStart(), run.length());
            writeSpan(reply, run.secondStart(), run.length());
            if (options.withRunLengths()) {
                reply.integer(run.length());
            }
        }
        reply.field("len", common.length());
    }

    private static void writeSpan(ReplyWriter reply, int start, int length) {
        reply.array(2);
        reply.integer(start);
        reply.integer(start + length - 1L);
    }
}
