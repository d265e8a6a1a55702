/**
 * Gets the request path compiled before clients need it. It runs on a thread of its own, against a scratch server, and
 * shares nothing with the real one but the JVM.
 */
@NullMarked
package dev.tazza.process.warmup;

import org.jspecify.annotations.NullMarked;
