package dev.tazza.persistence;

import dev.tazza.bytes.Slice;
import java.util.List;

/** The function libraries, as far as persistence needs them: each is its source text, shebang line included. */
public interface FunctionLibraries {
    /** The source of every library. The slices are the caller's to keep, and must never change. */
    List<Slice> sources();

    /**
     * Makes {@code sources} the only libraries; an empty list clears them. This is neither logged nor counted as a
     * change.
     *
     * @throws CommandError if one of them does not load, in which case nothing has changed
     */
    void replaceAll(List<Slice> sources);
}
