package dev.tazza.encoding;

/** One end of a list. */
public enum End {
    HEAD,
    TAIL;

    public End opposite() {
        return this == HEAD ? TAIL : HEAD;
    }
}
