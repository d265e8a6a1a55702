/**
 * The boundary with native Lua 5.1, and the sandbox around it. It knows nothing of commands. Only the executor thread
 * may touch it.
 */
@NullMarked
package dev.tazza.script.lua;

import org.jspecify.annotations.NullMarked;
