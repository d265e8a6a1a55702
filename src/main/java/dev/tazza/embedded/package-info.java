/**
 * What stands behind the public API: a server inside another program, its restarts and its faults. The host's threads
 * call these classes, which pass the work to the executor and wait for it.
 */
@NullMarked
package dev.tazza.embedded;

import org.jspecify.annotations.NullMarked;
