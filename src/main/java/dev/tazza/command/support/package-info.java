/** What the commands of several types share. It runs on the executor thread. */
@NullMarked
package dev.tazza.command.support;

import org.jspecify.annotations.NullMarked;
