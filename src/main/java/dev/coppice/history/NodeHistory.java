package dev.coppice.history;

import dev.coppice.network.Change;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Objective;
import dev.coppice.network.Recommendation;
import dev.coppice.network.model.Text;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Finds each time that one node entered or left the plan, with the event responsible. */
public final class NodeHistory {
  private static final int CHANGES_SHOWN = 5;

  /**
   * One entry or exit.
   *
   * @param objective the objective that the event set, if any
   * @param changes the event's changes if they are few, else null
   */
  public record Move(
      String nodeId,
      boolean inPlan,
      long version,
      @Nullable String eventId,
      int sourcePartition,
      long sourceOffset,
      long timestamp,
      boolean replace,
      @Nullable Objective objective,
      @Nullable List<Change> changes) {}

  /** What a search saw of the node. */
  public enum Seen {
    NEVER_EXISTED,
    NEVER_MOVED,
    MOVED
  }

  private NodeHistory() {}

  /**
   * Advances the replay to the limits, and shows each move with the recommendation that made it.
   */
  public static Seen search(
      NetworkReplay replay,
      String nodeId,
      long toVersion,
      long toTime,
      BiConsumer<Move, Recommendation> each) {
    replay.skipToFirst();
    boolean existed = replay.network().contains(nodeId);
    boolean moved = false;
    while (replay.network().version() < toVersion) {
      NetworkReplay.Version version = replay.next(toTime);
      if (version == null) {
        break;
      }
      existed = existed || replay.network().contains(nodeId);
      Recommendation r = version.recommendation();
      boolean entered = Collections.binarySearch(r.added(), nodeId, Text.ORDER) >= 0;
      if (entered || Collections.binarySearch(r.removed(), nodeId, Text.ORDER) >= 0) {
        moved = true;
        each.accept(move(nodeId, entered, r, Objects.requireNonNull(version.event())), r);
      }
    }
    return moved ? Seen.MOVED : existed ? Seen.NEVER_MOVED : Seen.NEVER_EXISTED;
  }

  private static Move move(String nodeId, boolean entered, Recommendation r, NetworkEvent event) {
    boolean few =
        (event.parts() == null || event.parts() == 1) && event.changes().size() <= CHANGES_SHOWN;
    return new Move(
        nodeId,
        entered,
        r.version(),
        r.eventId(),
        r.sourcePartition(),
        r.sourceOffset(),
        r.timestamp(),
        event.replace(),
        event.objective(),
        few ? event.changes() : null);
  }
}
