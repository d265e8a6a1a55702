/** A stream's entries and consumer groups, and the radix tree that orders them. Only the executor thread may touch them. */
@NullMarked
package dev.tazza.encoding.stream;

import org.jspecify.annotations.NullMarked;
