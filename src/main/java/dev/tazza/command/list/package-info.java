/** The commands on lists, blocking forms included. Executor thread only. */
@NullMarked
package dev.tazza.command.list;

import org.jspecify.annotations.NullMarked;
