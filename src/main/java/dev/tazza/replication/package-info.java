/**
 * Redis's replication protocol in both roles. {@link dev.tazza.replication.primary.Replicas} serves those that follow this
 * server, and {@link dev.tazza.replication.replica.PrimarySync} follows another; a replica with replicas of its own does both,
 * over one {@link dev.tazza.replication.backlog.ReplicationHistory}. All runs on the executor thread, apart from looking up a host name
 * and parsing a full sync.
 */
@NullMarked
package dev.tazza.replication;

import org.jspecify.annotations.NullMarked;
