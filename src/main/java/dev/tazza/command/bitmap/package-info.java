/** Commands that treat a string as an array of bits. They run on the executor thread. */
@NullMarked
package dev.tazza.command.bitmap;

import org.jspecify.annotations.NullMarked;
