/** Cells in large byte arrays, which stand in for millions of small objects. Executor thread only. */
@NullMarked
package dev.tazza.encoding.arena;

import org.jspecify.annotations.NullMarked;
