/** One cycle of the event loop: whose turn it is, and when replies leave. Executor thread only. */
@NullMarked
package dev.tazza.engine.loop;

import org.jspecify.annotations.NullMarked;
