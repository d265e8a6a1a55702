/** DEBUG, and most of its actions: those for tests to look inside the server. They run on the executor thread. */
@NullMarked
package dev.tazza.command.debug;

import org.jspecify.annotations.NullMarked;
