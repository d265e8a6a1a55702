/** MULTI, EXEC and their kin. They run on the executor thread. */
@NullMarked
package dev.tazza.command.transaction;

import org.jspecify.annotations.NullMarked;
