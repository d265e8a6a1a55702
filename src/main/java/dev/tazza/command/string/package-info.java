/** Commands on strings. They run on the executor thread. */
@NullMarked
package dev.tazza.command.string;

import org.jspecify.annotations.NullMarked;
