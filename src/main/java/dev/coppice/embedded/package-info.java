/** A broker and a schema registry for one machine, in this process. Internal. */
@NullMarked
package dev.coppice.embedded;

import org.jspecify.annotations.NullMarked;
