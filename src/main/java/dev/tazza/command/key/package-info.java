/** Commands on keys of any type, and on whole databases. They run on the executor thread. */
@NullMarked
package dev.tazza.command.key;

import org.jspecify.annotations.NullMarked;
