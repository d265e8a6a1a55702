/** The array: strings at any 64-bit indexes, with holes that cost nothing. An instance belongs to one thread. */
@NullMarked
package dev.tazza.encoding.array;

import org.jspecify.annotations.NullMarked;
