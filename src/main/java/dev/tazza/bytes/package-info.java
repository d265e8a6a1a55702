/** Byte strings and what is computed from them: numbers, patterns, hashes. Any thread may use it. */
@NullMarked
package dev.tazza.bytes;

import org.jspecify.annotations.NullMarked;
