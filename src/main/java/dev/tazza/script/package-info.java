/**
 * Scripts and functions: the cache, the libraries, and the rules by which a script runs commands. Only the executor
 * thread may touch it.
 */
@NullMarked
package dev.tazza.script;

import org.jspecify.annotations.NullMarked;
