/** Following a primary. All runs on the executor thread, apart from looking up a host name and parsing a full sync. */
@NullMarked
package dev.tazza.replication.replica;

import org.jspecify.annotations.NullMarked;
