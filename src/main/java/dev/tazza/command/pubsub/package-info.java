/** Subscribing and publishing. They run on the executor thread. */
@NullMarked
package dev.tazza.command.pubsub;

import org.jspecify.annotations.NullMarked;
