/** A server as a node of a Redis Cluster: routing, and what ties the membership logic to the data, the role and the disk. Executor thread only. */
@NullMarked
package dev.tazza.cluster;

import org.jspecify.annotations.NullMarked;
