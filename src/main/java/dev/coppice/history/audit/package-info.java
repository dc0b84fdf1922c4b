/** Checks a whole deployment's history, writing nothing and joining no consumer group. Internal. */
@NullMarked
package dev.coppice.history.audit;

import org.jspecify.annotations.NullMarked;
