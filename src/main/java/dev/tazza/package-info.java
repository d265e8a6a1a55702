/** Starts a server: {@link dev.tazza.TazzaServer} or {@link dev.tazza.TazzaCluster} inside a program, {@link dev.tazza.Main} as a process. */
@NullMarked
package dev.tazza;

import org.jspecify.annotations.NullMarked;
