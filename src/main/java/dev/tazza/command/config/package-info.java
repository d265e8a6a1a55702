/** CONFIG: reading, changing and saving settings. Runs on the executor thread. */
@NullMarked
package dev.tazza.command.config;

import org.jspecify.annotations.NullMarked;
