package dev.coppice.study;

import dev.coppice.network.Internal;
import org.jspecify.annotations.Nullable;

/**
 * The best plan, on any routes, in which one node is flipped: taken in if it was out, or left out
 * if it was in.
 *
 * @param flipped that plan; it has a rejection if the pins let no routes flip the node
 * @param profitChange the smallest change of the node's profit at which that happens by itself;
 *     null if no routes flip it
 * @param optimal whether every routing behind these figures was proved optimal. If not, they come
 *     from the best routes that were found.
 */
public record Alternative(Rerouted flipped, @Nullable String profitChange, boolean optimal) {
  /** Later releases may add fields. */
  @Internal
  public Alternative {}
}
