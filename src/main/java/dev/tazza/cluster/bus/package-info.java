/** The sockets of the cluster bus. They are served by the executor thread; only host names are looked up on others. */
@NullMarked
package dev.tazza.cluster.bus;

import org.jspecify.annotations.NullMarked;
