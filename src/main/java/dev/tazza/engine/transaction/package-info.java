/** Commands queued to run as one, and the watches that can call that off. Only the executor thread touches them. */
@NullMarked
package dev.tazza.engine.transaction;

import org.jspecify.annotations.NullMarked;
