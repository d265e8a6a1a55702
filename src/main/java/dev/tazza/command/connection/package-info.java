/** Commands about the connections themselves. They run on the executor thread. */
@NullMarked
package dev.tazza.command.connection;

import org.jspecify.annotations.NullMarked;
