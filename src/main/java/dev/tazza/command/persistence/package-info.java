/** Commands that save, stop the server and carry single keys between servers. They run on the executor thread. */
@NullMarked
package dev.tazza.command.persistence;

import org.jspecify.annotations.NullMarked;
