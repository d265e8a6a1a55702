package dev.tazza.encoding.zset;

import java.util.List;

/**
 * One node of a {@link SkipList}, for showing it to a person.
 *
 * @param rank of its first member
 * @param spans of its links, from level 0 up
 */
public record RunSketch(int rank, int size, List<Integer> spans) {}
