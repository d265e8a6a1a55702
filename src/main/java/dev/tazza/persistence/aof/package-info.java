/**
 * The append-only file (AOF) in Redis 7's layout: a manifest that lists a base file and the incr files written since. It
 * belongs to the executor thread, apart from the syncs and deletions that {@code BackgroundIo} runs.
 */
@NullMarked
package dev.tazza.persistence.aof;

import org.jspecify.annotations.NullMarked;
