package dev.coppice.cli;

import dev.coppice.audit.Replay;
import dev.coppice.network.Change;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Objective;
import dev.coppice.network.Recommendation;
import dev.coppice.network.Text;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Prints each time one node entered or left the plan, with the event responsible. */
final class NodeHistory {
  private static final int CHANGES_SHOWN = 5;

  /**
   * One entry or exit.
   *
   * @param objective the objective that the event set, if any
   * @param changes the event's changes if they are few, else null
   */
  record Move(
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

  private final Terminal terminal;
  private final String nodeId;
  private final boolean json;

  NodeHistory(Terminal terminal, String nodeId, boolean json) {
    this.terminal = terminal;
    this.nodeId = nodeId;
    this.json = json;
  }

  void print(Replay replay, long toVersion, long toTime) {
    boolean existed = false;
    boolean moved = false;
    while (replay.network().version() < toVersion) {
      Replay.Version version = replay.next(toTime);
      if (version == null) {
        break;
      }
      existed = existed || replay.network().contains(nodeId);
      Recommendation r = version.recommendation();
      boolean entered = Collections.binarySearch(r.added(), nodeId, Text.ORDER) >= 0;
      if (entered || Collections.binarySearch(r.removed(), nodeId, Text.ORDER) >= 0) {
        moved = true;
        print(entered, r, version.event());
      }
    }
    if (!existed && replay.network().version() > 0) {
      throw Failure.refused(
          "The network had no node "
              + Text.quote(nodeId)
              + " up to version "
              + replay.network().version()
              + ". Check the id: case and spaces count.");
    } else if (existed && !moved) {
      terminal.note(
          "Node "
              + Text.quote(nodeId)
              + " was never in the plan up to version "
              + replay.network().version()
              + ".");
    }
  }

  private void print(boolean entered, Recommendation r, NetworkEvent event) {
    boolean few =
        (event.parts() == null || event.parts() == 1) && event.changes().size() <= CHANGES_SHOWN;
    if (json) {
      terminal.printJson(
          new Move(
              nodeId,
              entered,
              r.version(),
              r.eventId(),
              r.sourcePartition(),
              r.sourceOffset(),
              r.timestamp(),
              event.replace(),
              event.objective(),
              few ? event.changes() : null));
      return;
    }
    terminal.print(
        (entered ? "entered" : "left")
            + " at v"
            + r.version()
            + Words.event(r)
            + ", "
            + Words.source(r));
    if (event.objective() != null) {
      terminal.print(
          "  objective "
              + r.objective().kind()
              + (r.objective().rate() == null ? "" : " " + r.objective().rate()));
    }
    if (few && !event.replace()) {
      event.changes().forEach(change -> terminal.print("  " + describe(change)));
    } else {
      terminal.print(event.replace() ? "  the tree was replaced" : "  an event of many changes");
    }
  }

  private static String describe(Change c) {
    return Text.printable(
        c.op()
            + " "
            + c.nodeId()
            + field("parent", c.parentId())
            + field("profit", c.profit())
            + field("cost", c.cost())
            + field("pin", c.pin()));
  }

  private static String field(String name, @Nullable Object value) {
    return value == null ? "" : ", " + name + " " + value;
  }
}
