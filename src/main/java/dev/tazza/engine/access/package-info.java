/** Holds clients and their calls to the rules of their users. Only the executor thread touches it. */
@NullMarked
package dev.tazza.engine.access;

import org.jspecify.annotations.NullMarked;
