/**
 * Keeps the dataset on disk: snapshots, the append-only log and loading at start. Everything here belongs to the
 * executor thread, except where a class says that it runs a thread of its own for file access.
 */
@NullMarked
package dev.tazza.persistence;

import org.jspecify.annotations.NullMarked;
