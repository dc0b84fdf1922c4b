/**
 * The values and limits that all layers share: amounts, ids, stored nodes and refusals. Internal.
 */
@NullMarked
package dev.coppice.network.model;

import org.jspecify.annotations.NullMarked;
