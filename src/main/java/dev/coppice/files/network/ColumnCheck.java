package dev.coppice.files.network;

import dev.coppice.files.table.ColumnMapping;
import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.Place;
import dev.coppice.files.table.ReadOptions;
import dev.coppice.files.table.Role;
import dev.coppice.files.table.TableKind;
import dev.coppice.network.model.Text;
import java.util.List;

/**
 * Judges the headers of all tables together, before any row is read, and says how they are read.
 */
final class ColumnCheck {
  private ColumnCheck() {}

  static void run(List<ColumnMapping> layouts, ReadOptions options, Diagnostics report) {
    for (Role role : Role.values()) {
      for (String name : options.headersFor(role)) {
        if (layouts.stream().noneMatch(layout -> layout.uses(role, name))) {
          ColumnMapping likely =
              layouts.stream()
                  .filter(layout -> layout.shape.roles().contains(role))
                  .reduce((earlier, later) -> later)
                  .orElse(layouts.get(0));
          report.problem(likely.header.place, unmatched(role, name, likely));
        }
      }
    }
    if (report.hasProblems()) {
      return;
    }
    layouts.forEach(layout -> checkOne(layout, layouts.get(0), options, report));
    if (layouts.stream().noneMatch(layout -> layout.has(Role.PROFIT))) {
      ColumnMapping last = layouts.get(layouts.size() - 1);
      if (layouts.stream().allMatch(layout -> layout.unusedHeaders().isEmpty())) {
        report.note(
            "There is no profit column, so profits are 0. Give a table of loads with --nodes.");
      } else {
        report.problem(
            last.header.place,
            missing(Role.PROFIT, last) + ", or give a table of loads with --nodes.");
      }
    }
  }

  private static void checkOne(
      ColumnMapping layout, ColumnMapping first, ReadOptions options, Diagnostics report) {
    Place place = layout.header.place;
    layout.ties().forEach(tie -> report.problem(place, tie));
    if (layout.shape != TableKind.NODES) {
      if (layout.shape != first.shape) {
        report.problem(
            place,
            "this is "
                + layout.shape.description
                + ", but "
                + first.header.place.source()
                + " is "
                + first.shape.description
                + ". Give files of one kind, and loads with --nodes.");
      }
      if (!layout.has(Role.COST) && options.defaultCost() == null) {
        report.problem(place, missing(Role.COST, layout) + ", or give --default-cost.");
      }
    }
    String inferences = layout.inferences();
    if (!inferences.isEmpty() || place.line() > 1) {
      report.note(place + ": read as the header of " + layout.shape.description + inferences + ".");
    }
  }

  private static String unmatched(Role role, String name, ColumnMapping layout) {
    return role.flag()
        + " names "
        + Text.quote(name)
        + (layout.shape.roles().contains(role)
            ? ", which no table uses. Choose from " + Diagnostics.some(layout.headers()) + "."
            : ", but " + layout.shape.description + " has no such role. Leave the flag out.");
  }

  private static String missing(Role role, ColumnMapping layout) {
    return "none of "
        + Diagnostics.some(layout.headers())
        + " is a known name for the "
        + role.word()
        + ". Name its column with "
        + role.flag();
  }
}
