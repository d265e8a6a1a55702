package dev.tazza.command.bloom;

import static dev.tazza.engine.Command.command;
import static dev.tazza.engine.Flag.FAST;
import static dev.tazza.engine.Flag.READ_ONLY;
import static dev.tazza.engine.KeyFlag.RO;
import static dev.tazza.value.ValueType.BLOOM;

import dev.tazza.encoding.bloom.BloomFilter;
import dev.tazza.encoding.bloom.Layer;
import dev.tazza.encoding.bloom.LayerShape;
import dev.tazza.engine.Call;
import dev.tazza.engine.CommandFamily;
import dev.tazza.engine.CommandTable;
import dev.tazza.engine.Group;
import dev.tazza.resp.CommandError;
import dev.tazza.resp.ReplyWriter;
import dev.tazza.value.BloomValue;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.Locale;

/** The counts and dimensions of a Bloom filter. */
public final class BloomInfoCommands implements CommandFamily {
    private enum Figure {
        CAPACITY("Capacity"),
        SIZE("Size"),
        FILTERS("Number of filters"),
        ITEMS("Number of items inserted"),
        EXPANSION("Expansion rate");

        final String label;

        Figure(String label) {
            this.label = label;
        }
    }

    private static final MathContext SIX_DIGITS = new MathContext(6, RoundingMode.HALF_EVEN);
    private static final int LEAST_PLAIN_EXPONENT = -4;

    @Override
    public Group group() {
        return Group.BLOOM;
    }

    @Override
    public void declare(CommandTable table) {
        table.add(command("bf.card", BloomInfoCommands::cardinality)
                .arity(2)
                .flags(READ_ONLY, FAST)
                .key(1, RO)
                .since("2.4.4")
                .syntax("key")
                .summary("Counts the items that were found to be new."));
        table.add(command("bf.info", BloomInfoCommands::info)
                .arity(-2)
                .flags(READ_ONLY, FAST)
                .key(1, RO)
                .since("1.0.0")
                .syntax("key [CAPACITY | SIZE | FILTERS | ITEMS | EXPANSION]")
                .summary("Returns a filter's capacity, memory, layers, items and expansion, or one of them."));
        table.add(command("bf.debug", BloomInfoCommands::debug)
                .arity(2)
                .flags(READ_ONLY, FAST)
                .key(1, RO)
                .since("1.0.0")
                .syntax("key")
                .summary("Describes each layer of a filter."));
    }

    /** The filter that a reading command must have. */
    static BloomFilter existing(Call call) {
        BloomValue value = call.db().read(call.key(), BLOOM);
        if (value == null) {
            throw CommandError.of(BloomCommands.NOT_FOUND);
        }
        return value.filter();
    }

    private static void cardinality(Call call) {
        BloomValue value = call.db().read(call.key(), BLOOM);
        call.reply().integer(value == null ? 0 : value.filter().items());
    }

    private static void info(Call call) {
        if (call.count() > 3) {
            throw CommandError.wrongArity("bf.info");
        }
        BloomFilter filter = existing(call);
        ReplyWriter reply = call.reply();
        if (call.count() == 2) {
            reply.map(Figure.values().length);
            for (Figure figure : Figure.values()) {
                reply.simple(figure.label);
                write(figure, filter, reply);
            }
            return;
        }
        Figure figure = Arrays.stream(Figure.values())
                .filter(each -> call.arg(2).is(each.name()))
                .findFirst()
                .orElseThrow(() -> new CommandError("Invalid information value"));
        if (reply.isResp3()) {
            reply.map(1);
            reply.simple(figure.label);
        } else {
            reply.array(1);
        }
        write(figure, filter, reply);
    }

    private static void write(Figure figure, BloomFilter filter, ReplyWriter reply) {
        if (figure == Figure.EXPANSION && !filter.scales()) {
            reply.nil();
            return;
        }
        reply.integer(
                switch (figure) {
                    case CAPACITY -> filter.capacity();
                    case SIZE -> filter.memoryBytes();
                    case FILTERS -> filter.layers().size();
                    case ITEMS -> filter.items();
                    case EXPANSION -> filter.expansion();
                });
    }

    private static void debug(Call call) {
        BloomFilter filter = existing(call);
        call.reply().array(1 + filter.layers().size());
        call.reply().bulk("size:" + filter.items());
        for (Layer layer : filter.layers()) {
            LayerShape shape = layer.shape();
            call.reply()
                    .bulk("bytes:" + shape.bytes() + " bits:" + shape.bits() + " hashes:" + shape.hashes()
                            + " hashwidth:" + (filter.hasWideHashes() ? Long.SIZE : Integer.SIZE)
                            + " capacity:" + shape.capacity() + " size:" + layer.items()
                            + " ratio:" + toSixDigits(shape.errorRate()));
        }
    }

    /** As C's {@code %g} prints a number below 1. */
    private static String toSixDigits(double rate) {
        BigDecimal rounded = new BigDecimal(rate, SIX_DIGITS).stripTrailingZeros();
        int exponent = rounded.precision() - rounded.scale() - 1;
        return exponent >= LEAST_PLAIN_EXPONENT
                ? rounded.toPlainString()
                : String.format(Locale.ROOT, "%se%03d", rounded.movePointLeft(exponent), exponent);
    }
}
