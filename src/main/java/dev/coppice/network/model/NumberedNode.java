package dev.coppice.network.model;

import dev.coppice.network.Internal;

/**
 * A node of a list, which names its parent by number. That spares a search for the parent's id.
 *
 * @param node whose {@code parentId} does not count
 * @param parent the parent's place in the list, or -1 for the root
 */
@Internal
public record NumberedNode(Node node, int parent) {}
