package dev.tazza.persistence.aof;

import dev.tazza.bytes.Doubles;
import dev.tazza.bytes.Slice;
import dev.tazza.config.RdbDialect;
import dev.tazza.encoding.End;
import dev.tazza.encoding.bloom.BloomFilter;
import dev.tazza.encoding.bloom.FilterHeader;
import dev.tazza.encoding.hash.Field;
import dev.tazza.encoding.json.JsonNode;
import dev.tazza.keyspace.Database;
import dev.tazza.keyspace.SavedKey;
import dev.tazza.keyspace.SnapshotWalk;
import dev.tazza.persistence.rdb.JsonText;
import dev.tazza.persistence.rdb.PayloadWriter;
import dev.tazza.persistence.rdb.RdbOutput;
import dev.tazza.persistence.rdb.SnapshotFormat;
import dev.tazza.persistence.rdb.ValueCodec;
import dev.tazza.value.ArrayValue;
import dev.tazza.value.BloomValue;
import dev.tazza.value.HashValue;
import dev.tazza.value.JsonValue;
import dev.tazza.value.ListValue;
import dev.tazza.value.SetValue;
import dev.tazza.value.SortedSetValue;
import dev.tazza.value.StreamValue;
import dev.tazza.value.StringValue;
import dev.tazza.value.Value;
import dev.tazza.value.ValueVisitor;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A snapshot as the commands that rebuild it, for a base file without {@code aof-use-rdb-preamble}. A stream is one
 * RESTORE, the only command that brings back all of its groups, consumers and times.
 */
final class CommandFormat implements SnapshotFormat {
    private static final int BLOOM_CHUNK_BYTES = 64 << 10;
    private static final int LIST_STEP = 256;
    private static final int MAX_BATCHED_ELEMENT_BYTES = 8 << 10;

    /** Adds the elements at a cursor to the batch and returns the next cursor. A walk starts and ends at zero. */
    @FunctionalInterface
    private interface Scan {
        long step(long cursor, CommandBatch batch);
    }

    private final List<Slice> libraries;
    private final Slice annotation;
    private final byte[] digits = new byte[Doubles.MAX_LENGTH];

    CommandFormat(List<Slice> libraries, Slice annotation) {
        this.libraries = libraries;
        this.annotation = annotation;
    }

    @Override
    public boolean compresses() {
        return false;
    }

    @Override
    public void writeHeader(List<SnapshotWalk.Extent> extents, RdbOutput out) {
        out.writeRaw(annotation);
        libraries.forEach(source -> CommandBatch.write(out, "FUNCTION", Slice.of("LOAD"), source));
    }

    @Override
    public void writeSelect(int database, RdbOutput out) {
        CommandBatch.write(out, "SELECT", Slice.of(database));
    }

    @Override
    public ValueCodec.@Nullable Remainder writeKey(SavedKey saved, RdbOutput out) {
        Slice key = saved.key().copy();
        long expiresAt = saved.expiresAtMillis();
        Value value = saved.value();
        ValueCodec.Remainder elements = value.accept(new Rebuilding(key));
        ValueCodec.Remainder whole = output -> {
            boolean more = elements.writeMore(output);
            if (!more && expiresAt != Database.NO_EXPIRY) {
                CommandBatch.write(output, "PEXPIREAT", key, Slice.of(expiresAt));
            }
            return more;
        };
        return whole.begin(out);
    }

    /** The commands that rebuild one key. */
    private final class Rebuilding implements ValueVisitor<ValueCodec.Remainder> {
        private final Slice key;

        Rebuilding(Slice key) {
            this.key = key;
        }

        @Override
        public ValueCodec.Remainder string(StringValue string) {
            return out -> {
                CommandBatch.write(out, "SET", key, string.bytes());
                return false;
            };
        }

        @Override
        public ValueCodec.Remainder list(ListValue list) {
            return scanning("RPUSH", key, list, (index, batch) -> {
                long[] next = {index};
                list.walk(index, Math.min(LIST_STEP, list.size() - index), End.TAIL, element -> {
                    batch.add(element);
                    next[0]++;
                    return element.length() <= MAX_BATCHED_ELEMENT_BYTES;
                });
                return next[0] % list.size();
            });
        }

        @Override
        public ValueCodec.Remainder set(SetValue set) {
            return scanning("SADD", key, set, (cursor, batch) -> set.scan(cursor, batch::add));
        }

        @Override
        public ValueCodec.Remainder sortedSet(SortedSetValue set) {
            return scanning(
                    "ZADD",
                    key,
                    set,
                    (cursor, batch) -> set.scan(cursor, (member, score) -> batch.add(print(score), member)));
        }

        @Override
        public ValueCodec.Remainder hash(HashValue hash) {
            return scanning(
                    "HSET", key, hash, (cursor, batch) -> hash.scan(cursor, field -> addField(key, field, batch)));
        }

        @Override
        public ValueCodec.Remainder stream(StreamValue stream) {
            return restoring(stream);
        }

        @Override
        public ValueCodec.Remainder array(ArrayValue array) {
            return scanning("ARMSET", key, array, (from, batch) -> {
                long next = array.scan(from, (index, element) -> {
                    batch.add(Slice.of(Long.toUnsignedString(index)), element);
                    return false;
                });
                long cursor = array.array().cursor();
                if (next == 0 && cursor != 0) {
                    batch.thenWrite("ARSEEK", key, Slice.of(Long.toUnsignedString(cursor)));
                }
                return next;
            });
        }

        @Override
        public ValueCodec.Remainder bloom(BloomValue bloom) {
            BloomFilter filter = bloom.filter();
            return ValueCodec.Remainder.ofScan((position, out) -> {
                BloomFilter.Chunk chunk = filter.chunkAt(position, BLOOM_CHUNK_BYTES);
                if (chunk == null && position != 0) {
                    return 0;
                }
                long next = chunk == null ? BloomFilter.FIRST_POSITION : position + chunk.length();
                Slice data = chunk == null ? FilterHeader.of(filter) : chunk.copy();
                CommandBatch.write(out, "BF.LOADCHUNK", key, Slice.of(next), data);
                return next;
            });
        }

        @Override
        public ValueCodec.Remainder json(JsonValue json) {
            JsonNode root = json.root();
            JsonText text = new JsonText(root, CommandBatch::endWord);
            boolean[] begun = {false};
            return out -> {
                if (!begun[0]) {
                    begun[0] = true;
                    CommandBatch.writeUpToLastWord(out, "JSON.SET", root.textLength(), key, Slice.of("$"));
                }
                return text.writeMore(out);
            };
        }

        private ValueCodec.Remainder restoring(Value value) {
            PayloadWriter payload = new PayloadWriter(value, true, RdbDialect.REDIS);
            boolean[] begun = {false};
            return out -> {
                if (!begun[0]) {
                    begun[0] = true;
                    CommandBatch.writeUpToLastWord(out, "RESTORE", payload.measure(), key, Slice.of(0));
                }
                boolean more = payload.writeMore(out::writeRaw);
                if (!more) {
                    CommandBatch.endWord(out);
                }
                return more;
            };
        }
    }

    private static void addField(Slice key, Field field, CommandBatch batch) {
        batch.add(field.name(), field.value());
        if (field.expires()) {
            batch.thenWrite(
                    "HPEXPIREAT",
                    key,
                    Slice.of(field.expiresAtMillis()),
                    Slice.of("FIELDS"),
                    Slice.of(1),
                    field.name());
        }
    }

    private Slice print(double score) {
        return new Slice().set(digits, 0, Doubles.print(score, digits, 0));
    }

    private static ValueCodec.Remainder scanning(String command, Slice key, Value value, Scan scan) {
        // A value that lies within its record cannot be come back to.
        boolean mayPause = value.slot().structure() != null;
        long[] cursor = {0};
        return out -> {
            CommandBatch batch = new CommandBatch(out, command, key);
            do {
                cursor[0] = scan.step(cursor[0], batch);
            } while (cursor[0] != 0 && !(mayPause && out.isFull()));
            batch.flush();
            return cursor[0] != 0;
        };
    }
}
