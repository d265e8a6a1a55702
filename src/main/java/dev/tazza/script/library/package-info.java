/** The libraries that Redis adds to Lua, other than {@code redis} itself. Only the executor thread may touch it. */
@NullMarked
package dev.tazza.script.library;

import org.jspecify.annotations.NullMarked;
