/** The commands that run until they are stopped. Internal. */
@NullMarked
package dev.coppice.cli.service;

import org.jspecify.annotations.NullMarked;
