/** CLUSTER and the other commands of cluster mode. Executor thread only. */
@NullMarked
package dev.tazza.command.cluster;

import org.jspecify.annotations.NullMarked;
