package dev.coppice.files.network;

import dev.coppice.files.columns.Role;
import dev.coppice.files.columns.RowName;
import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.Place;
import dev.coppice.network.model.Amounts;
import dev.coppice.network.model.Text;
import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Applies the flags that describe the root. Several roots hang under one that is added. */
final class RootSettings {
  private static final String ADDED_ROOT = "(root)";

  private final ReadOptions.Roots given;
  private final ParsedNodes nodes;
  private final Place file;
  private final Rounding rounding;
  private final Diagnostics report;
  private @Nullable ParsedNode settled;
  private List<ParsedNode> sources = List.of();

  RootSettings(
      ReadOptions.Roots given,
      ParsedNodes nodes,
      Place file,
      Rounding rounding,
      Diagnostics report) {
    this.given = given;
    this.nodes = nodes;
    this.file = file;
    this.rounding = rounding;
    this.report = report;
  }

  List<String> ids() {
    return given.ids();
  }

  /** Whether {@code --root} names this id. */
  boolean names(String id) {
    return given.ids().contains(id)
        || (nodes.matchesLoosely()
            && given.ids().stream().anyMatch(root -> LooseIds.key(root).equals(LooseIds.key(id))));
  }

  @Nullable ParsedNode settled() {
    return settled;
  }

  /** The roots that were settled, without any that was added above them. */
  List<ParsedNode> sources() {
    return sources;
  }

  /** The nodes that {@code --root} names, or none once the problem is reported. */
  List<ParsedNode> find(IdSuggester near) {
    if (nodes.all().isEmpty()) {
      return List.of();
    }
    String known =
        "Its nodes include "
            + Diagnostics.some(nodes.all().stream().limit(3).map(node -> node.id()).toList())
            + ".";
    if (given.ids().isEmpty()) {
      report.problem(
          file,
          "an edge list does not say where its root is. Give --root ID and --root-cost AMOUNT. "
              + known);
    }
    List<String> missing = given.ids().stream().filter(id -> nodes.findAlike(id) == null).toList();
    missing.forEach(
        id ->
            report.problem(
                file,
                "--root names "
                    + Text.quote(id)
                    + ", which is not in the network. "
                    + near.suggest(id, known)));
    return missing.isEmpty()
        ? given.ids().stream()
            .map(id -> Objects.requireNonNull(nodes.findAlike(id)))
            .distinct()
            .toList()
        : List.of();
  }

  /** Puts the flags' amounts in place of the root's own. Loads from node tables come on top. */
  void settle(List<ParsedNode> roots) {
    ParsedNode root = roots.size() == 1 ? roots.get(0) : addAbove(roots);
    settled = root;
    sources = roots;
    BigDecimal cost = given.cost();
    BigDecimal profit = given.profit();
    if (cost != null) {
      long rounded =
          rounding.round(cost, Role.COST, RowName.node(root.id()), Place.of("--root-cost"));
      root.setCost(rounded, rounding.remainder(cost, rounded));
    }
    if (profit != null) {
      root.setProfit(profit);
    }
    if (root.cost() <= 0) {
      report.problem(
          root.place(),
          "the root "
              + root
              + " needs a set-up cost above zero, and has "
              + Amounts.format(root.cost())
              + ". Give one with --root-cost.");
    }
  }

  private ParsedNode addAbove(List<ParsedNode> roots) {
    ParsedNode added = nodes.addUnique(ADDED_ROOT, file);
    boolean hadCosts = roots.stream().anyMatch(root -> root.cost() > 0);
    for (ParsedNode root : roots) {
      root.setParent(added);
      root.setCost(0, null);
    }
    report.note(
        "The "
            + roots.size()
            + " roots hang at no cost under the added root "
            + added
            + ", which carries --root-cost"
            + (hadCosts ? " in place of the costs in their rows." : "."));
    return added;
  }
}
