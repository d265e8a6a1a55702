/** Commands that tell about the server itself. */
@NullMarked
package dev.tazza.command.server;

import org.jspecify.annotations.NullMarked;
