/**
 * Runs commands: the command table, the clients, the checks before a command and the propagation after it. Everything
 * here belongs to the executor thread, except {@link dev.tazza.engine.Scheduler#post}.
 */
@NullMarked
package dev.tazza.engine;

import org.jspecify.annotations.NullMarked;
