package dev.coppice.results.report;

import dev.coppice.files.network.Dropped;
import dev.coppice.files.network.GraphTree;
import dev.coppice.files.network.Provenance;
import dev.coppice.files.table.SourceFile;
import dev.coppice.network.model.NetworkHead;
import dev.coppice.results.export.MappedTree;
import dev.coppice.routing.RouteQuality;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where a report's tree came from.
 *
 * @param routing null unless the routes were chosen with the plan
 * @param flags the options of the study, as they would be typed in a shell
 * @param hasOtherRoutes whether the sources have links that the tree leaves out
 */
public record ReportSource(
    String title,
    List<Assumption> assumptions,
    @Nullable RouteQuality routing,
    Drawing.Streets streets,
    List<String> flags,
    boolean hasOtherRoutes) {

  /**
   * One heading of what was assumed, or of the technical notes.
   *
   * @param literal whether the lines are names, flags or hashes, and not sentences
   */
  public record Assumption(String name, List<String> lines, boolean literal) {}

  /**
   * A tree from files, under the name of the first.
   *
   * @param flags the options of the study, as they would be typed in a shell
   */
  public static ReportSource of(
      GraphTree tree, List<String> flags, @Nullable RouteQuality routing) {
    Provenance read = tree.graph().provenance();
    MappedTree map = MappedTree.of(tree);
    List<String> notes = Stream.concat(read.notes().stream(), tree.notes().stream()).toList();
    List<Assumption> assumptions =
        List.of(
            new Assumption(
                "Files", read.files().stream().map(ReportSource::describe).toList(), true),
            new Assumption("Flags and formulas", flags, true),
            new Assumption("Dropped", dropped(tree.dropped()), false),
            new Assumption("Notes from reading", notes, false));
    return new ReportSource(
        "Network plan from " + read.name().replaceFirst("(?s).*[/\\\\]", ""),
        assumptions,
        routing,
        map == null ? Drawing.Streets.NONE : map::line,
        flags,
        tree.dropped().unusedLinks() > 0);
  }

  /** One version of a live network. */
  public static ReportSource of(NetworkHead head) {
    return new ReportSource(
        head.networkId(),
        List.of(
            new Assumption("Live network", List.of(head.networkId()), true),
            new Assumption("Version", List.of(Long.toString(head.version())), true),
            new Assumption("History hash", List.of(head.historyHash()), true)),
        null,
        Drawing.Streets.NONE,
        List.of(),
        false);
  }

  private static String describe(SourceFile file) {
    return file.name() + ", " + file.bytes() + " bytes\nSHA-256 " + file.sha256();
  }

  private static List<String> dropped(Dropped dropped) {
    List<String> lines = new ArrayList<>();
    if (dropped.filteredRows() > 0) {
      lines.add("Rows that a condition left out: " + dropped.filteredRows());
    }
    if (dropped.islandNodes() > 0) {
      lines.add(
          "Nodes that the root cannot reach: "
              + dropped.islandNodes()
              + ", with a profit of "
              + dropped.islandProfit().stripTrailingZeros().toPlainString());
    }
    if (dropped.unusedLinks() > 0) {
      lines.add("Links that would close a loop: " + dropped.unusedLinks());
    }
    return lines;
  }
}
