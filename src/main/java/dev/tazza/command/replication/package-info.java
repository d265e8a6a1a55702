/** The commands by which servers follow one another, and clients steer and await that. Executor thread only. */
@NullMarked
package dev.tazza.command.replication;

import org.jspecify.annotations.NullMarked;
