/**
 * Recomputes history from the topics and checks it against what was published. It writes nothing
 * and joins no consumer group. Internal.
 */
@NullMarked
package dev.coppice.audit;

import org.jspecify.annotations.NullMarked;
