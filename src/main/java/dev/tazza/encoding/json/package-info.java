/**
 * JSON documents: their canonical text, the branches that large ones are cut into, and edits. A document belongs to the
 * thread that holds its database.
 */
@NullMarked
package dev.tazza.encoding.json;

import org.jspecify.annotations.NullMarked;
