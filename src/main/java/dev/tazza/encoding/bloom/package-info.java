/** Scalable Bloom filters, with RedisBloom's hashing and layout. Only the thread that owns the keyspace touches one. */
@NullMarked
package dev.tazza.encoding.bloom;

import org.jspecify.annotations.NullMarked;
