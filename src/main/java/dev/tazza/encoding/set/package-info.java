/** The members of a set. Executor thread only. */
@NullMarked
package dev.tazza.encoding.set;

import org.jspecify.annotations.NullMarked;
