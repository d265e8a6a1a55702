/** The hash index over an arena's cells, with incremental rehash. Executor thread only. */
@NullMarked
package dev.tazza.encoding.dict;

import org.jspecify.annotations.NullMarked;
