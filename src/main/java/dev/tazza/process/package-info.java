/**
 * The server as a process of its own: the daemon, signals, the log's set-up and the usage text. It runs on the main
 * thread, and an embedded server uses none of it.
 */
@NullMarked
package dev.tazza.process;

import org.jspecify.annotations.NullMarked;
