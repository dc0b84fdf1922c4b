package dev.coppice.files;

import dev.coppice.network.Pin;
import dev.coppice.network.Text;
import java.util.BitSet;

/** Adds the rows of node tables to the nodes that they name. */
final class Loads {
  private final Drafts drafts;
  private final Report report;
  private final NearMatch near;
  private final BitSet summed = new BitSet();

  Loads(Drafts drafts, Report report) {
    this.drafts = drafts;
    this.report = report;
    this.near = new NearMatch(drafts.all());
  }

  void add(Entry entry) {
    Draft draft = drafts.findAlike(entry.id());
    boolean hasProfit = entry.profit().signum() != 0;
    if (draft != null) {
      if (hasProfit && draft.profit.signum() != 0) {
        summed.set(draft.index);
      }
      draft.absorb(entry, report);
    } else if (Asides.isTotal(entry.id())) {
      Asides.skip(report, entry.place(), "a row of totals");
    } else if (hasProfit || entry.pin() != Pin.NONE) {
      report.problem(
          "load",
          entry.place(),
          () ->
              "no link reaches "
                  + Text.quote(entry.id())
                  + ", so its "
                  + (hasProfit ? "profit" : "pin")
                  + " would be lost. "
                  + near.suggest(
                      entry.id(), "Add its link, delete the row, or check --node-column."));
    } else {
      Asides.skip(report, entry.place(), Text.quote(entry.id()) + ", which has no link or profit");
    }
  }

  void noteSums() {
    if (!summed.isEmpty()) {
      report.note("Summed several profits on " + Report.count(summed.cardinality(), "node") + ".");
    }
    long bare = drafts.all().stream().filter(draft -> draft.profit.signum() == 0).count();
    if (bare > 0) {
      report.note("No profit is given for " + Report.count((int) bare, "node") + "; taken as 0.");
    }
  }
}
