package dev.coppice.files.report;

import dev.coppice.network.model.NetworkHead;
import dev.coppice.routing.RouteQuality;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where a report's tree came from.
 *
 * @param routing null unless the routes were chosen with the plan
 */
public record ReportSource(
    String title,
    List<Assumption> assumptions,
    @Nullable RouteQuality routing,
    Drawing.Streets streets) {

  /**
   * One heading of "What was assumed".
   *
   * @param literal whether the lines are names, flags or hashes, and not sentences
   */
  public record Assumption(String name, List<String> lines, boolean literal) {}

  /** One version of a live network. */
  public static ReportSource of(NetworkHead head) {
    return new ReportSource(
        head.networkId(),
        List.of(
            new Assumption("Live network", List.of(head.networkId()), true),
            new Assumption("Version", List.of(Long.toString(head.version())), true),
            new Assumption("History hash", List.of(head.historyHash()), true)),
        null,
        Drawing.Streets.NONE);
  }
}
