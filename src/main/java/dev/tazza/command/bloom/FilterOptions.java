package dev.tazza.command.bloom;

import static dev.tazza.config.BloomSettings.MAX_CAPACITY;
import static dev.tazza.config.BloomSettings.MAX_EXPANSION;

import dev.tazza.bytes.Doubles;
import dev.tazza.bytes.Longs;
import dev.tazza.config.BloomSettings;
import dev.tazza.config.type.ErrorRateSetting;
import dev.tazza.encoding.bloom.BloomFilter;
import dev.tazza.encoding.bloom.LayerShape;
import dev.tazza.engine.Arguments;
import dev.tazza.engine.Call;
import dev.tazza.engine.Effect;
import dev.tazza.resp.CommandError;

/** What a command asks of the filter that it may create. The settings supply the rest. */
final class FilterOptions {
    private double errorRate;
    private long capacity;
    private long expansion;
    private boolean nonScaling;
    private boolean mayCreate = true;

    FilterOptions(BloomSettings defaults) {
        errorRate = defaults.errorRate.get();
        capacity = defaults.initialSize.get();
        expansion = defaults.expansionFactor.get();
    }

    /** Reads all that follows the key of BF.RESERVE. */
    FilterOptions readForReserve(Arguments words) {
        errorRate = Arguments.toDouble(words.next(), "bad error rate");
        CommandError.refuseIf(!ErrorRateSetting.isInRange(errorRate), "error rate " + ErrorRateSetting.RANGE);
        capacity = inRange("capacity", words.nextLong("bad capacity"), 1, MAX_CAPACITY);
        long askedExpansion = 0;
        while (words.hasNext()) {
            if (words.take("EXPANSION")) {
                CommandError.refuseIf(!words.hasNext(), "no expansion");
                askedExpansion = words.nextLong("bad expansion");
                expansion = askedExpansion;
            } else if (words.take("NONSCALING")) {
                nonScaling = true;
            } else {
                throw CommandError.syntax();
            }
        }
        if (nonScaling && askedExpansion != 0) {
            throw new CommandError("Nonscaling filters cannot expand");
        }
        inRange("expansion", expansion, 0, MAX_EXPANSION);
        return this;
    }

    /** Reads the options of BF.INSERT, and leaves {@code words} at its first item. */
    FilterOptions readForInsert(Arguments words) {
        while (words.remaining() > 1) {
            if (words.take("ITEMS")) {
                return this;
            } else if (words.take("ERROR")) {
                errorRate = Doubles.parse(words.next());
                require(ErrorRateSetting.isInRange(errorRate), "Bad error rate");
            } else if (words.take("CAPACITY")) {
                capacity = Longs.parse(words.next());
                require(capacity >= 1 && capacity <= MAX_CAPACITY, "Bad capacity");
            } else if (words.take("EXPANSION")) {
                expansion = Longs.parse(words.next());
                require(expansion >= 0 && expansion <= MAX_EXPANSION, "Bad expansion");
            } else if (words.take("NONSCALING")) {
                nonScaling = true;
            } else {
                require(words.take("NOCREATE"), "Unknown argument received");
                mayCreate = false;
            }
        }
        throw CommandError.wrongArity("bf.insert");
    }

    boolean mayCreate() {
        return mayCreate;
    }

    LayerShape firstShape() {
        return BloomFilter.firstShape(capacity, Math.min(errorRate, ErrorRateSetting.HIGHEST), scales());
    }

    BloomFilter create() {
        return BloomFilter.create(firstShape(), (int) expansion, scales());
    }

    /** Spells every option out, since a replica, or this server after a restart, may have other settings. */
    void propagateCreation(Call call) {
        Effect reserve = call.propagateAs("BF.RESERVE")
                .add(call.key())
                .add(ErrorRateSetting.spell(errorRate))
                .add(capacity);
        (scales() ? reserve.add("EXPANSION").add(expansion) : reserve.add("NONSCALING")).end();
    }

    private boolean scales() {
        return !nonScaling && expansion > 0;
    }

    private static long inRange(String name, long value, long min, long max) {
        if (value < min || value > max) {
            throw CommandError.of(name + " must be in the range [" + min + ", " + max + "]");
        }
        return value;
    }

    private static void require(boolean sound, String reply) {
        if (!sound) {
            throw new CommandError(reply);
        }
    }
}
