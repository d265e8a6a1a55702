/** INFO and MEMORY. Handlers run on the executor thread. */
@NullMarked
package dev.tazza.command.info;

import org.jspecify.annotations.NullMarked;
