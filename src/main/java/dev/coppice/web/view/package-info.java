/** The page, and what it draws. Internal. */
@NullMarked
package dev.coppice.web.view;

import org.jspecify.annotations.NullMarked;
