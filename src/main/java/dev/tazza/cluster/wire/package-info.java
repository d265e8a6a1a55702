/** The messages of the cluster bus, and their bytes. It keeps no state. */
@NullMarked
package dev.tazza.cluster.wire;

import org.jspecify.annotations.NullMarked;
