/** The command line: one class a command. Internal. */
@NullMarked
package dev.coppice.cli;

import org.jspecify.annotations.NullMarked;
