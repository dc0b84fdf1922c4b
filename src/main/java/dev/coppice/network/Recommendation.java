package dev.coppice.network;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The optimal plan after an accepted event. Amounts are exact decimal text, and ids are sorted by
 * their UTF-8 bytes.
 *
 * @param ratio for reading only; null for an empty network
 * @param added nodes that entered the plan since the previous version
 * @param removed nodes that left it
 * @param nodes the whole plan when it is small, else null
 * @param part this record's number, from 1; a joined recommendation is part 1 of 1
 */
public record Recommendation(
    String networkId,
    long version,
    @Nullable String eventId,
    int sourcePartition,
    long sourceOffset,
    long timestamp,
    Objective objective,
    String profit,
    String cost,
    @Nullable Double ratio,
    int planSize,
    int networkSize,
    List<String> added,
    List<String> removed,
    @Nullable List<String> nodes,
    int part,
    int parts,
    String historyHash,
    int rulesVersion)
    implements Outcome {

  /** A recommendation under the first version of the rules. */
  public Recommendation(
      String networkId,
      long version,
      @Nullable String eventId,
      int sourcePartition,
      long sourceOffset,
      long timestamp,
      Objective objective,
      String profit,
      String cost,
      @Nullable Double ratio,
      int planSize,
      int networkSize,
      List<String> added,
      List<String> removed,
      @Nullable List<String> nodes,
      int part,
      int parts,
      String historyHash) {
    this(
        networkId,
        version,
        eventId,
        sourcePartition,
        sourceOffset,
        timestamp,
        objective,
        profit,
        cost,
        ratio,
        planSize,
        networkSize,
        added,
        removed,
        nodes,
        part,
        parts,
        historyHash,
        1);
  }

  /** The same recommendation without its id lists. */
  @Internal
  public Recommendation withoutLists() {
    return withLists(List.of(), List.of(), null, 1, 1);
  }

  /** The same recommendation with other id lists, for splitting and joining. */
  @Internal
  public Recommendation withLists(
      List<String> added, List<String> removed, @Nullable List<String> nodes, int part, int parts) {
    return new Recommendation(
        networkId,
        version,
        eventId,
        sourcePartition,
        sourceOffset,
        timestamp,
        objective,
        profit,
        cost,
        ratio,
        planSize,
        networkSize,
        added,
        removed,
        nodes,
        part,
        parts,
        historyHash,
        rulesVersion);
  }
}
