/**
 * The console in the browser. Its own thread speaks HTTP, serves the front end and writes JSON. Whatever needs the
 * server's state runs on the executor, in short steps, and hands back copies.
 */
@NullMarked
package dev.tazza.console;

import org.jspecify.annotations.NullMarked;
