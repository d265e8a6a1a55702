/** The quicklist. Executor thread only. */
@NullMarked
package dev.tazza.encoding.list;

import org.jspecify.annotations.NullMarked;
