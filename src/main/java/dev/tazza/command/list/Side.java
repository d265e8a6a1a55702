package dev.tazza.command.list;

import dev.tazza.bytes.Slice;
import dev.tazza.encoding.End;
import dev.tazza.engine.Arguments;
import dev.tazza.keyspace.Event;
import dev.tazza.value.ValueType;
import java.util.List;
import java.util.Locale;

/** An end of a list as commands name it, with the events of pushing and popping there. */
@SuppressWarnings("ImmutableEnumChecker") // An event is a record of constants.
enum Side {
    LEFT(End.HEAD, "lpush", "lpop"),
    RIGHT(End.TAIL, "rpush", "rpop");

    private static final List<Side> BOTH = List.of(values());

    final End end;
    final Event pushed;

    final Event popped;
    final String popCommand;

    Side(End end, String pushName, String popName) {
        this.end = end;
        pushed = new Event(pushName, ValueType.LIST);
        popped = new Event(popName, ValueType.LIST);
        popCommand = popName.toUpperCase(Locale.ROOT);
    }

    static Side parse(Slice word) {
        return Arguments.toChoice(word, BOTH);
    }
}
