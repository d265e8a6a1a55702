/** The commands on sorted sets. They run on the executor thread. */
@NullMarked
package dev.tazza.command.sortedset;

import org.jspecify.annotations.NullMarked;
