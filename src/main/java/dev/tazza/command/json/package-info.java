/** The JSON commands, which answer as RedisJSON's do. They run on the executor thread. */
@NullMarked
package dev.tazza.command.json;

import org.jspecify.annotations.NullMarked;
