/** Arrays that grow, and hold a value for each of millions of rows without an object for each. */
@NullMarked
package dev.coppice.files.compact;

import org.jspecify.annotations.NullMarked;
