/** The commands that answer a planner's questions. Internal. */
@NullMarked
package dev.coppice.cli.plan;

import org.jspecify.annotations.NullMarked;
