/** A JUnit Jupiter extension that gives tests a server. The project that uses it brings JUnit itself. */
@NullMarked
package dev.tazza.junit;

import org.jspecify.annotations.NullMarked;
