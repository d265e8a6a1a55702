package dev.tazza.encoding.list;

/**
 * One node of a {@link Quicklist}, for showing it to a person.
 *
 * @param index of its first element in the list
 * @param listpackBytes the size of its listpack when it is open
 * @param heldBytes the size of the array that it holds
 */
public record NodeSketch(long index, int count, Form form, boolean plain, int listpackBytes, int heldBytes) {
    public enum Form {
        OPEN,
        BARE,
        COMPRESSED
    }
}
