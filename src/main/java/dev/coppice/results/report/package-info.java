/** What the page and the one-file report draw, and the report itself. Internal. */
@NullMarked
package dev.coppice.results.report;

import org.jspecify.annotations.NullMarked;
