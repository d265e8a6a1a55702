/** The databases, the one path by which a key changes, expiry, eviction and the snapshot walk. Executor thread only. */
@NullMarked
package dev.tazza.keyspace;

import org.jspecify.annotations.NullMarked;
