/** Parameters, deadlines, replies and errors of one HTTP request. Internal. */
@NullMarked
package dev.coppice.web.http;

import org.jspecify.annotations.NullMarked;
