/** The one run of bytes that holds a mid-sized hash, set or sorted set. Executor thread only. */
@NullMarked
package dev.tazza.encoding.block;

import org.jspecify.annotations.NullMarked;
