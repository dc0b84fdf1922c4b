/** HTTP: health, metrics, the API and the page. Internal. */
@NullMarked
package dev.coppice.web;

import org.jspecify.annotations.NullMarked;
