package dev.tazza.encoding;

import java.util.function.LongSupplier;

/** A {@link Structure} that copies on write, so that a snapshot can read it at leisure while commands change it. */
public interface Freezable {
    /**
     * The content at the instant of freezing.
     *
     * @param copy only to be read
     * @param divergedBytes how much the copy keeps alive that the original has since let go of
     */
    record Frozen(Structure copy, LongSupplier divergedBytes) {}

    /** Whether {@link #freeze} would take only a small share of what this takes. */
    boolean isWorthFreezing();

    /** Takes far less time and memory than {@link Structure#copy}. */
    Frozen freeze();
}
