/**
 * Turns the rows of tables into the nodes of one checked tree.
 *
 * <p>Every step reports to one {@code Diagnostics} and carries on, so that one run shows all that
 * is wrong.
 */
@NullMarked
package dev.coppice.files.network;

import org.jspecify.annotations.NullMarked;
