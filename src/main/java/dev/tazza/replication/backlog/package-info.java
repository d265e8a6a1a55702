/** What both roles share: the replication stream, its IDs, its offset and its backlog. Executor thread only. */
@NullMarked
package dev.tazza.replication.backlog;

import org.jspecify.annotations.NullMarked;
