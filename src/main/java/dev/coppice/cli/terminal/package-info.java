/** A command's input, output, logging and exit status. Internal. */
@NullMarked
package dev.coppice.cli.terminal;

import org.jspecify.annotations.NullMarked;
