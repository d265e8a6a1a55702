/** What one node knows of the cluster: the nodes, who owns each slot, and the file that keeps it. Executor thread only. */
@NullMarked
package dev.tazza.cluster.topology;

import org.jspecify.annotations.NullMarked;
