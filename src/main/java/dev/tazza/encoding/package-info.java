/** The hand-written structures that hold data. None is thread-safe: each belongs to the executor thread. */
@NullMarked
package dev.tazza.encoding;

import org.jspecify.annotations.NullMarked;
