package dev.tazza.value;

/**
 * Something that every type must supply, and that belongs to a layer above this one: its RDB codec, its form as
 * commands, its digest. A new type adds a method here, and the compiler then names each place that lacks it.
 */
public interface ValueVisitor<R> {
    R string(StringValue string);

    R list(ListValue list);

    R set(SetValue set);

    R sortedSet(SortedSetValue set);

    R hash(HashValue hash);

    R stream(StreamValue stream);

    R array(ArrayValue array);

    R bloom(BloomValue bloom);

    R json(JsonValue json);
}
