/** What the server tells of itself: INFO, DEBUG, the slow log, latency spikes and MONITOR. Executor thread only. */
@NullMarked
package dev.tazza.engine.report;

import org.jspecify.annotations.NullMarked;
