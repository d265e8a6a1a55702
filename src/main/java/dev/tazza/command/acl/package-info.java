/** AUTH and ACL. Runs on the executor thread. */
@NullMarked
package dev.tazza.command.acl;

import org.jspecify.annotations.NullMarked;
