/** The {@code BF.*} commands, with RedisBloom's replies. They run on the executor thread. */
@NullMarked
package dev.tazza.command.bloom;

import org.jspecify.annotations.NullMarked;
