/** The wire protocol. A decoder belongs to its connection's I/O thread and a reply writer to the executor thread. */
@NullMarked
package dev.tazza.resp;

import org.jspecify.annotations.NullMarked;
