package dev.coppice.files.network;

import java.util.List;

/**
 * Orients links that form a forest, in O(n), by taking off one leaf after another. Each node keeps
 * the exclusive or of its links' far ends, so a leaf knows its one link without a list of them.
 */
final class LeafPeeling {
  private LeafPeeling() {}

  /**
   * Sets each node's parent and link if exactly one path leads to it from the sources, and
   * otherwise changes nothing.
   *
   * @param unlinked how many nodes have no link and need none
   */
  static boolean orient(
      List<ParsedNode> nodes, Links links, List<ParsedNode> sources, int unlinked) {
    if (links.size() != nodes.size() - sources.size() - unlinked) {
      return false;
    }
    int[] degrees = new int[nodes.size()];
    int[] farEnds = new int[nodes.size()];
    for (int end = 0; end < 2 * links.size(); end++) {
      degrees[links.nodeAt(end)]++;
      farEnds[links.nodeAt(end)] ^= end ^ 1;
    }
    // So that a source never becomes a leaf.
    sources.forEach(source -> degrees[source.index] += 2);
    int peeled = 0;
    for (int start = 0; start < degrees.length; start++) {
      for (int leaf = start; degrees[leaf] == 1; peeled++) {
        int parent = links.nodeAt(farEnds[leaf]);
        degrees[leaf] = -1;
        degrees[parent]--;
        farEnds[parent] ^= farEnds[leaf] ^ 1;
        leaf = parent;
      }
    }
    if (peeled < links.size()) {
      return false;
    }
    for (int v = 0; v < degrees.length; v++) {
      if (degrees[v] < 0) {
        nodes.get(v).setLink(farEnds[v] / 2);
        nodes.get(v).setParent(nodes.get(links.nodeAt(farEnds[v])));
      }
    }
    return true;
  }
}
