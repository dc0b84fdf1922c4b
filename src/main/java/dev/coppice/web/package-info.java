/** The HTTP server, its access rules and its public routes. Internal. */
@NullMarked
package dev.coppice.web;

import org.jspecify.annotations.NullMarked;
