/** Tells clients that cache replies when the keys behind those change. Only the executor thread touches it. */
@NullMarked
package dev.tazza.engine.tracking;

import org.jspecify.annotations.NullMarked;
