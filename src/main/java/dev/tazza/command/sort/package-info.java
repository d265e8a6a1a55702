/** SORT and SORT_RO. Executor thread only. */
@NullMarked
package dev.tazza.command.sort;

import org.jspecify.annotations.NullMarked;
