/** EVAL, SCRIPT, FCALL and FUNCTION. */
@NullMarked
package dev.tazza.command.script;

import org.jspecify.annotations.NullMarked;
