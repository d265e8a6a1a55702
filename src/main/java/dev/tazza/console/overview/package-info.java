/** The console's view of the server as a whole. Executor only. */
@NullMarked
package dev.tazza.console.overview;

import org.jspecify.annotations.NullMarked;
