/** Places on the Earth, kept as the scores of a sorted set, and their commands. They run on the executor thread. */
@NullMarked
package dev.tazza.command.geo;

import org.jspecify.annotations.NullMarked;
