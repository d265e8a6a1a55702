/** Paths into JSON documents: parsing both dialects, and selecting with them. A path serves one command. */
@NullMarked
package dev.tazza.command.json.path;

import org.jspecify.annotations.NullMarked;
