/** The commands that save, reload and stop the server, and those that carry single keys between servers. */
@NullMarked
package dev.tazza.command.persistence;

import org.jspecify.annotations.NullMarked;
