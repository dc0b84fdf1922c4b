package dev.coppice.cli.history;

import dev.coppice.cli.terminal.CommandFailure;
import dev.coppice.cli.terminal.Terminal;
import dev.coppice.cli.terminal.TextOutput;
import dev.coppice.history.NetworkReplay;
import dev.coppice.history.NodeHistory;
import dev.coppice.network.Change;
import dev.coppice.network.Recommendation;
import dev.coppice.network.model.Text;
import org.jspecify.annotations.Nullable;

/** Prints each time one node entered or left the plan, with the event responsible. */
final class NodeHistoryOutput {

  private final Terminal terminal;
  private final String nodeId;
  private final boolean json;

  NodeHistoryOutput(Terminal terminal, String nodeId, boolean json) {
    this.terminal = terminal;
    this.nodeId = nodeId;
    this.json = json;
  }

  void print(NetworkReplay replay, long toVersion, long toTime) {
    replay.skipToFirst();
    if (replay.network().version() > 0) {
      terminal.note(
          "The start of the history has been deleted, so this begins after version "
              + replay.network().version()
              + ".");
    }
    NodeHistory.Seen seen = NodeHistory.search(replay, nodeId, toVersion, toTime, this::print);
    long reached = replay.network().version();
    if (seen == NodeHistory.Seen.NEVER_EXISTED && reached > 0) {
      throw CommandFailure.refused(
          "The network had no node "
              + Text.quote(nodeId)
              + " up to version "
              + reached
              + ". Check the id: case and spaces count.");
    } else if (seen == NodeHistory.Seen.NEVER_MOVED) {
      terminal.note(
          "Node " + Text.quote(nodeId) + " was never in the plan up to version " + reached + ".");
    }
  }

  private void print(NodeHistory.Move move, Recommendation r) {
    if (json) {
      terminal.printJson(move);
      return;
    }
    terminal.print(
        (move.inPlan() ? "entered" : "left")
            + " at v"
            + r.version()
            + TextOutput.event(r)
            + ", "
            + TextOutput.source(r));
    if (move.objective() != null) {
      terminal.print(
          "  objective "
              + r.objective().kind()
              + (r.objective().rate() == null ? "" : " " + r.objective().rate()));
    }
    if (move.changes() != null && !move.replace()) {
      move.changes().forEach(change -> terminal.print("  " + describe(change)));
    } else {
      terminal.print(move.replace() ? "  the tree was replaced" : "  an event of many changes");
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
