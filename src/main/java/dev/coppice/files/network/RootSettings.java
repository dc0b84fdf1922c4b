package dev.coppice.files.network;

import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.Place;
import dev.coppice.files.table.ReadOptions;
import dev.coppice.files.table.Role;
import dev.coppice.network.model.Amounts;
import dev.coppice.network.model.Text;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** Applies the flags that describe the root. */
final class RootSettings {
  private final ReadOptions.Root given;
  private final Place file;
  private final Rounding rounding;
  private final Diagnostics report;
  private @Nullable ParsedNode settled;

  RootSettings(ReadOptions.Root given, Place file, Rounding rounding, Diagnostics report) {
    this.given = given;
    this.file = file;
    this.rounding = rounding;
    this.report = report;
  }

  @Nullable String id() {
    return given.id();
  }

  @Nullable ParsedNode settled() {
    return settled;
  }

  /** The node that {@code --root} names, or null once the problem is reported. */
  @Nullable ParsedNode find(ParsedNodes nodes, IdSuggester near) {
    String id = given.id();
    ParsedNode root = id == null ? null : nodes.findAlike(id);
    if (root == null && !nodes.all().isEmpty()) {
      String known =
          "Its nodes include "
              + Diagnostics.some(nodes.all().stream().limit(3).map(node -> node.id).toList())
              + ".";
      report.problem(
          file,
          id == null
              ? "an edge list does not say where its root is. Give --root ID and --root-cost AMOUNT. "
                  + known
              : "--root names "
                  + Text.quote(id)
                  + ", which is not in the network. "
                  + near.suggest(id, known));
    }
    return root;
  }

  /**
   * Puts the flags' amounts in place of the root's own. NodeTableJoin from node tables come on top.
   */
  void settle(ParsedNode root) {
    settled = root;
    BigDecimal cost = given.cost();
    BigDecimal profit = given.profit();
    if (cost != null) {
      root.cost = rounding.round(cost, Role.COST, RowName.node(root.id), Place.of("--root-cost"));
    }
    if (profit != null) {
      root.profit = profit;
    }
    if (root.cost <= 0) {
      report.problem(
          root.place,
          "the root "
              + root
              + " needs a set-up cost above zero, and has "
              + Amounts.format(root.cost)
              + ". Give one with --root-cost.");
    }
  }
}
