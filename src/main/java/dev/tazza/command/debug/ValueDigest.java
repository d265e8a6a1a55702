package dev.tazza.command.debug;

import dev.tazza.bytes.Digests;
import dev.tazza.bytes.Doubles;
import dev.tazza.bytes.Slice;
import dev.tazza.encoding.bloom.Layer;
import dev.tazza.encoding.hash.Field;
import dev.tazza.encoding.stream.StreamCursor;
import dev.tazza.encoding.zset.ScoredMembers;
import dev.tazza.value.ArrayValue;
import dev.tazza.value.BloomValue;
import dev.tazza.value.HashValue;
import dev.tazza.value.JsonValue;
import dev.tazza.value.ListValue;
import dev.tazza.value.SetValue;
import dev.tazza.value.SortedSetValue;
import dev.tazza.value.StreamValue;
import dev.tazza.value.StringValue;
import dev.tazza.value.ValueVisitor;
import java.security.MessageDigest;

/** Takes a value's contents into a digest, whatever its encoding. Each method returns that digest. */
final class ValueDigest implements ValueVisitor<Digest> {
    private static final Slice FIELD_EXPIRES = Slice.of("!!hexpire!!");
    private static final Slice HOLE = Slice.of("(null)");
    private static final long MAX_HOLES_TAKEN_SINGLY = 1 << 20;

    private final Digest digest;
    private final Digest element = new Digest();

    ValueDigest(Digest digest) {
        this.digest = digest;
    }

    @Override
    public Digest string(StringValue string) {
        return digest.append(string.bytes());
    }

    @Override
    public Digest list(ListValue list) {
        list.forEach(digest::append);
        return digest;
    }

    @Override
    public Digest set(SetValue set) {
        set.forEach(digest::add);
        return digest;
    }

    @Override
    public Digest sortedSet(SortedSetValue set) {
        byte[] digits = new byte[Doubles.MAX_LENGTH];
        Slice score = new Slice();
        for (ScoredMembers.Cursor members = set.all(); members.next(); ) {
            score.set(digits, 0, Doubles.printShortest(members.score(), digits));
            digest.add(element.clear().append(members.member()).append(score));
        }
        return digest;
    }

    @Override
    public Digest hash(HashValue hash) {
        hash.forEach(this::addField);
        return digest;
    }

    @Override
    public Digest stream(StreamValue stream) {
        for (StreamCursor entries = stream.log().entries(); entries.next(); ) {
            digest.append(Slice.of(entries.id().toString().replace('-', '.')));
            for (int i = 0; i < entries.pairCount(); i++) {
                digest.append(entries.nextName()).append(entries.nextValue());
            }
        }
        return digest;
    }

    /** Redis takes in each hole, and so never ends on a very sparse array. Of those the indexes are taken instead. */
    @Override
    public Digest array(ArrayValue array) {
        long holes = array.array().length() - array.array().count();
        boolean takesHoles = Long.compareUnsigned(holes, MAX_HOLES_TAKEN_SINGLY) <= 0;
        long[] next = {0};
        array.scan(0, (index, bytes) -> {
            if (takesHoles) {
                while (next[0]++ < index) {
                    digest.append(HOLE);
                }
            } else {
                digest.append(Slice.of(index));
            }
            digest.append(bytes);
            return true;
        });
        return digest;
    }

    /** RedisBloom has no digest to agree with. The expansion of a filter that does not scale means nothing. */
    @Override
    public Digest bloom(BloomValue bloom) {
        digest.append(bloom.filter().options())
                .append(bloom.filter().scales() ? bloom.filter().expansion() : 0);
        for (Layer layer : bloom.filter().layers()) {
            digest.append(Slice.of(layer.items())).append(Slice.of(layer.shape().capacity()));
            digest.append(Slice.of(Double.doubleToLongBits(layer.shape().errorRate())));
            layer.bits().read(0, layer.bits().length(), digest::append);
        }
        return digest;
    }

    /** Nor has RedisJSON. The text is hashed as one, since the pieces that it comes in depend on its history. */
    @Override
    public Digest json(JsonValue json) {
        MessageDigest text = Digests.sha1();
        json.root().print(piece -> text.update(piece.array(), piece.offset(), piece.length()));
        return digest.append(Slice.of(text.digest()));
    }

    private void addField(Field field) {
        element.clear().append(field.name()).append(field.value());
        digest.add(field.expires() ? element.add(FIELD_EXPIRES) : element);
    }
}
