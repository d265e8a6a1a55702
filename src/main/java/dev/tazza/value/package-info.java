/**
 * The six types of value. Each is a view over a {@link dev.tazza.value.ValueSlot} that hides the encoding and converts
 * at the thresholds. Executor thread only.
 */
@NullMarked
package dev.tazza.value;

import org.jspecify.annotations.NullMarked;
