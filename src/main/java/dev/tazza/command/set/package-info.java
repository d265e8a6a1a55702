/** The commands on sets. Executor thread only. */
@NullMarked
package dev.tazza.command.set;

import org.jspecify.annotations.NullMarked;
