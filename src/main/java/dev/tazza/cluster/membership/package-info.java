/** The logic of a node: finding the others, agreeing on failures and slots, and failing over. Its clock, randomness, network, file and server are all given to it, so a simulation runs it as it is. One thread only. */
@NullMarked
package dev.tazza.cluster.membership;

import org.jspecify.annotations.NullMarked;
