/** The bytes of the service's stores, which commands read from the changelogs. Internal. */
@NullMarked
package dev.coppice.wire.stores;

import org.jspecify.annotations.NullMarked;
