/** Channels, their subscribers, and the notifications that changes to keys publish. Executor thread only. */
@NullMarked
package dev.tazza.engine.pubsub;

import org.jspecify.annotations.NullMarked;
