/**
 * Planners' files in, tables out. Internal: its public types serve the command line and may change.
 *
 * <p>A file becomes a {@code Table}, whose {@code Layout} says which column plays which role. Its
 * rows become {@code Draft} nodes, which are given their parents and then checked as a whole. Every
 * step reports to one {@code Report} and carries on, so that one run shows all that is wrong.
 */
@NullMarked
package dev.coppice.files;

import org.jspecify.annotations.NullMarked;
