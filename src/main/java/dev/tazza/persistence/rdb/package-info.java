/**
 * Redis's snapshot format: its bytes, one codec for each type of value, whole files and DUMP payloads. Nothing here
 * opens a file, and an object belongs to the thread that made it.
 */
@NullMarked
package dev.tazza.persistence.rdb;

import org.jspecify.annotations.NullMarked;
