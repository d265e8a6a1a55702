package dev.tazza.encoding.dict;

import dev.tazza.encoding.arena.Arena;

/**
 * Keeps the arena of one collection dense. No background job visits a collection, so each cell that it frees pays for
 * moving a few others, and one that shrinks gives its pages back as it goes.
 */
public final class Compactor {
    private static final int MOVES_PER_FREED_CELL = 2;
    private static final int TOLERATED_BYTES = 4096;

    private final Arena arena;
    private final Arena.Mover mover;

    public Compactor(Arena arena, Arena.Mover mover) {
        this.arena = arena;
        this.mover = mover;
    }

    /** Any cell may move during this call. */
    public void freed(int cells) {
        int steps = cells;
        while (steps > 0 && isSparse() && arena.compact(mover, MOVES_PER_FREED_CELL)) {
            steps--;
        }
    }

    private boolean isSparse() {
        return arena.reservedBytes() - arena.usedBytes() > arena.usedBytes() / 2 + TOLERATED_BYTES;
    }
}
