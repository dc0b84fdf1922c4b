package dev.coppice.files;

import dev.coppice.network.Amounts;
import dev.coppice.network.Text;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** Applies the flags that describe the root. */
final class Root {
  private final ReadOptions.Root given;
  private final Place file;
  private final Rounding rounding;
  private final Report report;
  private @Nullable Draft settled;

  Root(ReadOptions.Root given, Place file, Rounding rounding, Report report) {
    this.given = given;
    this.file = file;
    this.rounding = rounding;
    this.report = report;
  }

  @Nullable String id() {
    return given.id();
  }

  @Nullable Draft settled() {
    return settled;
  }

  /** The node that {@code --root} names, or null once the problem is reported. */
  @Nullable Draft find(Drafts drafts, NearMatch near) {
    String id = given.id();
    Draft root = id == null ? null : drafts.findAlike(id);
    if (root == null && !drafts.all().isEmpty()) {
      String known =
          "Its nodes include "
              + Report.some(drafts.all().stream().limit(3).map(draft -> draft.id).toList())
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

  /** Puts the flags' amounts in place of the root's own. Loads from node tables come on top. */
  void settle(Draft root) {
    settled = root;
    BigDecimal cost = given.cost();
    BigDecimal profit = given.profit();
    if (cost != null) {
      root.cost = rounding.round(cost, Role.COST, Subject.node(root.id), Place.of("--root-cost"));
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
