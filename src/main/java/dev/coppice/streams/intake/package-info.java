/**
 * Decides which records reach the tasks: it holds back those whose schema is awaited, and goes back
 * for skipped ones. Internal.
 */
@NullMarked
package dev.coppice.streams.intake;

import org.jspecify.annotations.NullMarked;
