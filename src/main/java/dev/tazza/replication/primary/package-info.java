/** Serving replicas: full syncs, the stream that follows, and acknowledgements. Executor thread only. */
@NullMarked
package dev.tazza.replication.primary;

import org.jspecify.annotations.NullMarked;
