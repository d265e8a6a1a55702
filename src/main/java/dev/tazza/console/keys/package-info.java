/** The console's search for keys, and the page of one key. Executor only; the records that it returns are copies. */
@NullMarked
package dev.tazza.console.keys;

import org.jspecify.annotations.NullMarked;
