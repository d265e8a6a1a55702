/**
 * The HTTP port that serves {@code /metrics} and {@code /healthz}. It has a thread of its own, so that it answers when
 * the executor does not. Figures are gathered on the executor and handed over as text.
 */
@NullMarked
package dev.tazza.metrics;

import org.jspecify.annotations.NullMarked;
