/**
 * Redis's replication protocol in both roles. {@link dev.tazza.replication.Replicas} serves those that follow this
 * server, and {@link dev.tazza.replication.Follower} follows another; a replica with replicas of its own does both,
 * over one {@link dev.tazza.replication.History}. All runs on the executor thread, apart from looking up a host name
 * and parsing a full sync.
 */
@NullMarked
package dev.tazza.replication;

import org.jspecify.annotations.NullMarked;
