/** Commands on strings. */
@NullMarked
package dev.tazza.command.string;

import org.jspecify.annotations.NullMarked;
