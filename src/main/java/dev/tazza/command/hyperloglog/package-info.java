/** Commands that estimate how many distinct elements a string has been shown. They run on the executor thread. */
@NullMarked
package dev.tazza.command.hyperloglog;

import org.jspecify.annotations.NullMarked;
