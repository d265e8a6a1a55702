/**
 * Sockets, and the loop that alternates between them and the executor. Handlers decode and queue; no command runs
 * inside one.
 */
@NullMarked
package dev.tazza.net;

import org.jspecify.annotations.NullMarked;
