/** Settings, and the topic names that follow from them. Internal. */
@NullMarked
package dev.coppice.config;

import org.jspecify.annotations.NullMarked;
