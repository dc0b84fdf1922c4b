/** JSON for the command line and the HTTP API. Internal. */
@NullMarked
package dev.coppice.json;

import org.jspecify.annotations.NullMarked;
