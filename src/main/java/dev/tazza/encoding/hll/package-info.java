/** HyperLogLog, sparse and dense. Executor thread only. */
@NullMarked
package dev.tazza.encoding.hll;

import org.jspecify.annotations.NullMarked;
