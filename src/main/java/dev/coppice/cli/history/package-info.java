/** The commands that replay, audit and migrate a history. Internal. */
@NullMarked
package dev.coppice.cli.history;

import org.jspecify.annotations.NullMarked;
