/** Flags that several commands share. Internal. */
@NullMarked
package dev.coppice.cli.options;

import org.jspecify.annotations.NullMarked;
