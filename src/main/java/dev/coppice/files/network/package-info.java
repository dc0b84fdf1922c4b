/**
 * Turns the rows of tables and maps into one checked graph, and routes through it into a tree.
 *
 * <p>Every step reports to one {@code Diagnostics} and carries on, so that one run shows all that
 * is wrong. Nodes and links change only while {@code GraphReader} or {@code GraphEditor} makes
 * them: their setters are not public.
 */
@NullMarked
package dev.coppice.files.network;

import org.jspecify.annotations.NullMarked;
