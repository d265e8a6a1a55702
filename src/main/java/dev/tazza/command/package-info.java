/** The commands, a family to a file: declarations beside handlers. Handlers run on the executor thread. */
@NullMarked
package dev.tazza.command;

import org.jspecify.annotations.NullMarked;
