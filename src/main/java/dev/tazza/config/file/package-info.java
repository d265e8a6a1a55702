/** Reads settings from files and arguments before the start, and rewrites the file on the executor thread. */
@NullMarked
package dev.tazza.config.file;

import org.jspecify.annotations.NullMarked;
