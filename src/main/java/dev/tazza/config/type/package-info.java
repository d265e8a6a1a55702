/** The kinds of setting: how each reads, checks and prints its value. Only the executor thread changes one. */
@NullMarked
package dev.tazza.config.type;

import org.jspecify.annotations.NullMarked;
