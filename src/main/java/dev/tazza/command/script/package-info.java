/** EVAL, SCRIPT, FCALL and FUNCTION. They run on the executor thread. */
@NullMarked
package dev.tazza.command.script;

import org.jspecify.annotations.NullMarked;
