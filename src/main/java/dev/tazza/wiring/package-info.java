/** Constructs a server and plugs its features in. It holds no policy, and runs before the executor starts. */
@NullMarked
package dev.tazza.wiring;

import org.jspecify.annotations.NullMarked;
