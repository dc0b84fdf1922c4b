package dev.coppice.cli.terminal;

import dev.coppice.network.Objective;
import dev.coppice.network.Outcome;
import dev.coppice.network.Recommendation;
import dev.coppice.network.Rejection;
import dev.coppice.network.model.Text;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Results as text for people. Everything that came from a user is made printable. */
public final class TextOutput {
  private static final int IDS_SHOWN = 6;

  private TextOutput() {}

  public static String outcome(Outcome outcome) {
    if (outcome instanceof Recommendation r) {
      return headline(r) + delta(r.added(), r.removed());
    }
    Rejection r = (Rejection) outcome;
    return (r.networkId() == null ? "" : Text.printable(r.networkId()) + " ")
        + "rejected"
        + event(r)
        + ": "
        + Text.printable(r.reason())
        + "\n  "
        + Text.printable(r.message());
  }

  public static String headline(Recommendation r) {
    return Text.printable(r.networkId())
        + " v"
        + r.version()
        + event(r)
        + ": "
        + figures(r.objective(), r.profit(), r.cost(), r.ratio(), r.planSize(), r.networkSize());
  }

  public static String figures(
      Objective objective,
      String profit,
      String cost,
      @Nullable Double ratio,
      int planSize,
      int networkSize) {
    return "build "
        + planSize
        + " of "
        + networkSize
        + " nodes, profit "
        + Text.printable(profit)
        + ", cost "
        + Text.printable(cost)
        + ", ratio "
        + ratio(ratio)
        + (objective.rate() == null ? "" : ", at the hurdle " + Text.printable(objective.rate()));
  }

  /** Lines for what entered and left, each starting with a line break. */
  static String delta(List<String> added, List<String> removed) {
    return (added.isEmpty() ? "" : "\n  + " + added.size() + " in: " + some(added))
        + (removed.isEmpty() ? "" : "\n  - " + removed.size() + " out: " + some(removed));
  }

  public static String some(List<String> ids) {
    return ids.stream().limit(IDS_SHOWN).map(Text::printable).collect(Collectors.joining(", "))
        + (ids.size() > IDS_SHOWN ? ", ..." : "");
  }

  public static String ratio(@Nullable Double ratio) {
    return ratio == null || !Double.isFinite(ratio)
        ? "none"
        : BigDecimal.valueOf(ratio).round(new MathContext(6)).stripTrailingZeros().toPlainString();
  }

  public static String source(Outcome outcome) {
    return Instant.ofEpochMilli(outcome.timestamp())
        + ", offset "
        + outcome.sourceOffset()
        + " of partition "
        + outcome.sourcePartition();
  }

  public static String event(Outcome outcome) {
    return outcome.eventId() == null ? "" : " (" + Text.printable(outcome.eventId()) + ")";
  }
}
