/** What the page and the one-file report draw, and the report itself. Internal. */
@NullMarked
package dev.coppice.files.report;

import org.jspecify.annotations.NullMarked;
