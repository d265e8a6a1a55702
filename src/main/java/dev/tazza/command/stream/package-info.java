/** The stream commands. They run on the executor thread. */
@NullMarked
package dev.tazza.command.stream;

import org.jspecify.annotations.NullMarked;
