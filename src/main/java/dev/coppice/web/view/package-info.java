/** Serves the live page, and the routes that only it uses. Internal. */
@NullMarked
package dev.coppice.web.view;

import org.jspecify.annotations.NullMarked;
