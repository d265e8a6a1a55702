/** A stream's entries and consumer groups, and the radix tree that orders them. For the executor thread only. */
@NullMarked
package dev.tazza.encoding.stream;

import org.jspecify.annotations.NullMarked;
