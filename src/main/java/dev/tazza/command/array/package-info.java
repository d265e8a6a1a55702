/** The commands of the array type. They run on the executor. */
@NullMarked
package dev.tazza.command.array;

import org.jspecify.annotations.NullMarked;
