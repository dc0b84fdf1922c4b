package dev.coppice.network.model;

import java.util.Map;

/**
 * What decides, beside the tree, whether a service would accept an event.
 *
 * @param sequences each producer's last accepted one on the network
 */
public record Admission(Rules rules, Map<String, Long> sequences) {
  /** For a tree that no service holds. */
  public static final Admission DEFAULT = new Admission(Rules.DEFAULT, Map.of());
}
