/** Copies a history to a deployment with another partition count. Internal. */
@NullMarked
package dev.coppice.history.migrate;

import org.jspecify.annotations.NullMarked;
