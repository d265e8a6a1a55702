package dev.tazza.fuzz;

import java.io.IOException;
import java.util.List;

/** A parser, and what has to hold whatever it is given. Text has one character to a byte. */
public interface FuzzTarget extends AutoCloseable {
    /** Sound inputs, from which the fuzzer sets out. */
    List<String> seeds();

    /** Returns whether the parser took the input. Anything thrown is a finding. */
    boolean accepts(String input) throws IOException;

    @Override
    default void close() {}
}
