/** The table of settings and the file that fills it. Settings change only on the executor thread once it runs. */
@NullMarked
package dev.tazza.config;

import org.jspecify.annotations.NullMarked;
