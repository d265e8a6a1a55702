/** Who is looking at the console, and what they may see. Executor only. */
@NullMarked
package dev.tazza.console.access;

import org.jspecify.annotations.NullMarked;
