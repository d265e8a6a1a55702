/** Commands that tell about the server itself. They run on the executor thread. */
@NullMarked
package dev.tazza.command.server;

import org.jspecify.annotations.NullMarked;
