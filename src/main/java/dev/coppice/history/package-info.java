/**
 * Recomputes a network at any version from the topics, in step with what was published. Internal.
 */
@NullMarked
package dev.coppice.history;

import org.jspecify.annotations.NullMarked;
