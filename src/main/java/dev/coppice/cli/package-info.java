/** The entry point of the command line, which picks a command. Internal. */
@NullMarked
package dev.coppice.cli;

import org.jspecify.annotations.NullMarked;
