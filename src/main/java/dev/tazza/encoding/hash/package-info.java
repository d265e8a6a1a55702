/** The fields of a hash, and their TTLs. Executor thread only. */
@NullMarked
package dev.tazza.encoding.hash;

import org.jspecify.annotations.NullMarked;
