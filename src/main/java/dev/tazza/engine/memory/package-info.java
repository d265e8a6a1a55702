/** Counts memory, and holds it under {@code maxmemory} and within the heap. Executor thread only. */
@NullMarked
package dev.tazza.engine.memory;

import org.jspecify.annotations.NullMarked;
