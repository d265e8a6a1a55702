/** The members of a sorted set, in a listpack, a block or a skip list. Executor thread only. */
@NullMarked
package dev.tazza.encoding.zset;

import org.jspecify.annotations.NullMarked;
