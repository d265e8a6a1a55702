package dev.tazza.persistence;

import dev.tazza.bytes.Slice;
import java.util.List;

/** Keeps the function libraries of a file as text, so that they are written back. */
public final class KeptLibraries implements FunctionLibraries {
    private List<Slice> sources = List.of();

    @Override
    public List<Slice> sources() {
        return sources;
    }

    @Override
    public void replaceAll(List<Slice> replacement) {
        sources = List.copyOf(replacement);
    }
}
