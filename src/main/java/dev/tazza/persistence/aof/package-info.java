/**
 * The append-only log in Redis 7's layout: a manifest that lists a base file and the increments written since. It
 * belongs to the executor thread, apart from the syncs and deletions that {@code Chores} runs.
 */
@NullMarked
package dev.tazza.persistence.aof;

import org.jspecify.annotations.NullMarked;
