package dev.coppice.files.ambiguity;

import dev.coppice.files.ambiguity.Unit.Dimension;
import dev.coppice.files.columns.BoundFormula;
import dev.coppice.files.columns.FormulaUse;
import dev.coppice.files.columns.Header;
import dev.coppice.files.columns.MappedTable;
import dev.coppice.files.columns.Role;
import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.Row;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Amounts from several tables are added as they stand, so they must share a unit. */
final class UnitsAcrossTables {
  /**
   * The amounts that are added: those of a role, or those that one name in a formula stands for.
   */
  private final Map<String, List<Member>> groups = new LinkedHashMap<>();

  /** One column of one table. It learns its unit from its title, its cells or a column of units. */
  private record Member(
      MappedTable table,
      Role role,
      ColumnTitle title,
      boolean isSpelledOut,
      ColumnValues values,
      List<UnitColumnQuestion> unitColumns)
      implements Question {
    @Override
    public void see(Row row) {
      values.see(row);
    }

    @Override
    public void finish(Diagnostics report) {}

    @Nullable UnitColumnQuestion unitColumn() {
      return unitColumns.stream().filter(each -> each.onlyUnit() != null).findFirst().orElse(null);
    }

    @Nullable Unit unit() {
      UnitColumnQuestion column = unitColumn();
      return title.unit() != null
          ? title.unit()
          : values.unit() != null ? values.unit() : column == null ? null : column.onlyUnit();
    }

    boolean differsFrom(Member other) {
      Unit a = unit();
      Unit b = other.unit();
      Unit perA = title.perUnit();
      Unit perB = other.title.perUnit();
      return (a != null && b != null && !a.isSameAs(b))
          || (perA != null && perB != null && !perA.isSameAs(perB))
          || (title.isLength() && b != null && b.dimension() == Dimension.MONEY)
          || (!title.period().isEmpty()
              && !other.title.period().isEmpty()
              && !title.period().equals(other.title.period()));
    }

    @Override
    public String toString() {
      return table.header().quote(title.column)
          + " of "
          + table.source()
          + (unit() == null ? "" : " is in " + unit() + " " + title.period()).stripTrailing();
    }
  }

  /** Gives what has to see the table's rows. */
  List<Question> add(
      MappedTable table,
      Role role,
      List<ColumnTitle> titles,
      List<UnitColumnQuestion> unitColumns) {
    Map<String, Member> members = new LinkedHashMap<>();
    BoundFormula formula = table.formula(role);
    int column = table.column(role);
    if (formula != null) {
      for (int i = 0; i < formula.columns().size(); i++) {
        int each = formula.columns().get(i);
        members.put(
            formula.use().flag + formula.formula().text() + i,
            new Member(
                table,
                role,
                titles.get(each),
                formula.isSpelledOut(i, table.header()),
                new ColumnValues(each),
                List.of()));
      }
    } else if (column >= 0) {
      String name = table.givenName(role);
      members.put(
          role.name(),
          new Member(
              table,
              role,
              titles.get(column),
              name != null && table.header().isSpelledOut(column, name),
              new ColumnValues(column),
              unitColumns));
    }
    members.forEach(
        (key, member) -> groups.computeIfAbsent(key, first -> new ArrayList<>()).add(member));
    return List.copyOf(members.values());
  }

  /** Called once all tables have been read. */
  void finish(Diagnostics report) {
    for (List<Member> group : groups.values()) {
      if (!group.stream().allMatch(Member::isSpelledOut)) {
        List<Member> filled = group.stream().filter(member -> member.values.hasAmounts()).toList();
        noteUnknown(filled, report);
        filled.stream()
            .flatMap(a -> filled.stream().filter(a::differsFrom).map(b -> List.of(a, b)))
            .findFirst()
            .ifPresent(
                pair ->
                    report.question(
                        pair.get(1).table.header().place(),
                        "the units differ: "
                            + pair.get(0)
                            + ", and "
                            + pair.get(1)
                            + ". "
                            + remedy(group)));
      }
    }
  }

  private static void noteUnknown(List<Member> group, Diagnostics report) {
    Member stated = group.stream().filter(member -> member.unit() != null).findFirst().orElse(null);
    Member open = group.stream().filter(member -> member.unit() == null).findFirst().orElse(null);
    if (stated != null && open != null) {
      report.note(stated + ", and " + open + " states no unit, so it is taken to have the same.");
    }
  }

  private static String remedy(List<Member> group) {
    Member first = group.get(0);
    FormulaUse use = first.role == Role.COST ? FormulaUse.COST : FormulaUse.PROFIT;
    if (first.table.formula(first.role) != null) {
      return "Give a formula for each file, which names its columns in full and converts them.";
    }
    String asTheyStand =
        "to add them as they stand, "
            + group.stream()
                .map(member -> first.role.with(member.table.header().address(member.title.column)))
                .distinct()
                .collect(Collectors.joining(" "))
            + ".";
    Unit target =
        group.stream()
            .map(Member::unit)
            .filter(Objects::nonNull)
            .min(Comparator.comparing(Unit::size))
            .orElse(null);
    Map<String, String> formulas = new LinkedHashMap<>();
    for (Member member : group) {
      String formula = target == null ? null : formula(member, target, group);
      String earlier =
          formula == null
              ? null
              : formulas.putIfAbsent(
                  member.table.header().text(member.title.column).toLowerCase(Locale.ROOT),
                  formula);
      if (formula == null
          || (earlier != null && !earlier.equalsIgnoreCase(formula))
          || member.table.kind().isNodeTable() != first.table.kind().isNodeTable()) {
        return "Convert one of them, in its file or with a "
            + use.flag
            + " for each file; or give, "
            + asTheyStand;
      }
    }
    return "To read all in "
        + target
        + ", give "
        + formulas.values().stream().map(use::with).collect(Collectors.joining(" "))
        + " or, "
        + asTheyStand;
  }

  private static @Nullable String formula(Member member, Unit target, List<Member> group) {
    Unit unit = member.unit();
    Header header = member.table.header();
    if (!member.title.period().equals(group.get(0).title.period())
        || (unit == null ? member.values.hasAmounts() : !unit.convertsTo(target))) {
      return null;
    }
    UnitColumnQuestion unitColumn = member.unitColumn();
    if (unitColumn != null && member.title.unit() == null) {
      return unitColumn.conversion(
          target, group.stream().map(Member::unitColumn).filter(Objects::nonNull).toList());
    }
    String value =
        member.role == Role.PROFIT
            ? member.values.orZero(header)
            : header.reference(member.title.column);
    return value + (unit == null ? "" : unit.conversionTo(target));
  }
}
