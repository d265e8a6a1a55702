/** Users and the rules that say what each may do. Only the executor thread touches them. */
@NullMarked
package dev.tazza.acl;

import org.jspecify.annotations.NullMarked;
