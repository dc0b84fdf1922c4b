/** The commands that send events and watch outcomes. Internal. */
@NullMarked
package dev.coppice.cli.events;

import org.jspecify.annotations.NullMarked;
