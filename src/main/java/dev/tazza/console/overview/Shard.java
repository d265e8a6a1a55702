package dev.tazza.console.overview;

import java.util.List;

/**
 * A primary of the cluster that has slots.
 *
 * @param ranges the first and last slot of each run, in turn
 */
public record Shard(String address, boolean myself, boolean failing, List<Integer> ranges) {}
