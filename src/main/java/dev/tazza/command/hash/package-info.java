/** The commands on hashes and the expiry of their fields. They run on the executor thread. */
@NullMarked
package dev.tazza.command.hash;

import org.jspecify.annotations.NullMarked;
