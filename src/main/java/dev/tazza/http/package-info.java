/** What the HTTP ports share: their sockets, their thread, and the bounds on their connections. */
@NullMarked
package dev.tazza.http;

import org.jspecify.annotations.NullMarked;
