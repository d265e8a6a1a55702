/** The console's analysis of memory. It is gathered on the executor, and then summed up on the console's thread. */
@NullMarked
package dev.tazza.console.memory;

import org.jspecify.annotations.NullMarked;
