package dev.coppice.files.ambiguity;

import dev.coppice.files.ambiguity.Unit.Dimension;
import dev.coppice.files.columns.BoundFormula;
import dev.coppice.files.columns.FormulaUse;
import dev.coppice.files.columns.Header;
import dev.coppice.files.columns.MappedTable;
import dev.coppice.files.columns.Role;
import dev.coppice.files.formula.Formula;
import dev.coppice.files.table.Cells;
import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.Numeral;
import dev.coppice.files.table.Row;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** An unused column may give each row's unit, so that 3 km would count as less than 250 m. */
final class UnitColumnQuestion implements Question {
  private static final String UNIT_WORDS =
      "(len|length|längen)?(units?|einheit)|uom|unité|eenheid|currency|währung|ccy";
  private static final int MOST_SPELLINGS = 20;

  private final MappedTable table;
  private final Role role;
  private final ColumnTitle amount;
  private final int column;
  private final boolean isCalledUnit;
  private final Set<Dimension> dimensions;
  private final Map<String, @Nullable Unit> spellings = new LinkedHashMap<>();
  private boolean dispelled;

  private UnitColumnQuestion(
      MappedTable table,
      Role role,
      ColumnTitle amount,
      ColumnTitle unit,
      Set<Dimension> dimensions) {
    this.table = table;
    this.role = role;
    this.amount = amount;
    this.column = unit.column;
    this.isCalledUnit = unit.hasWord(UNIT_WORDS);
    this.dimensions = dimensions;
  }

  static List<UnitColumnQuestion> of(MappedTable table, Role role, List<ColumnTitle> titles) {
    BoundFormula formula = table.formula(role);
    int used =
        formula == null
            ? table.column(role)
            : formula.columns().stream()
                .filter(i -> titles.get(i).isLength())
                .findFirst()
                .orElse(-1);
    if (used < 0 || (table.kind().isLayer() && table.header().text(used).equals("length"))) {
      return List.of();
    }
    ColumnTitle amount = titles.get(used);
    Set<Dimension> dimensions =
        amount.isLength()
            ? Set.of(Dimension.LENGTH)
            : role == Role.PROFIT
                ? amount.isCount()
                    ? Set.of()
                    : Set.of(Dimension.POWER, Dimension.ENERGY, Dimension.MONEY)
                : titles.stream().anyMatch(ColumnTitle::isLength)
                    ? Set.of(Dimension.MONEY)
                    : Set.of(Dimension.MONEY, Dimension.LENGTH);
    return table.unusedColumns().stream()
        .map(titles::get)
        .filter(title -> !isUnitOfAnother(title, amount, titles))
        .map(title -> new UnitColumnQuestion(table, role, amount, title, dimensions))
        .toList();
  }

  /** As {@code diameter_unit} is, beside a column {@code diameter}. */
  private static boolean isUnitOfAnother(
      ColumnTitle unit, ColumnTitle amount, List<ColumnTitle> titles) {
    String subject =
        unit.words().stream()
            .filter(word -> !word.matches(UNIT_WORDS + "|of|measure.*"))
            .collect(Collectors.joining());
    Predicate<ColumnTitle> isMeant = title -> title.reads(".*" + Pattern.quote(subject) + ".*");
    return !subject.isEmpty()
        && unit.hasWord(UNIT_WORDS)
        && !isMeant.test(amount)
        && titles.stream().anyMatch(title -> title.column != unit.column && isMeant.test(title));
  }

  @Override
  public void see(Row row) {
    if (dispelled || spellings.containsKey(row.cell(column))) {
      return;
    }
    String cell = row.cell(column);
    Numeral numeral = Numeral.parse(row.cell(amount.column));
    if (numeral != null && ColumnValues.value(numeral).signum() != 0) {
      Unit unit = Unit.of(cell.replaceFirst("\\.$", ""));
      boolean fits = unit != null && dimensions.contains(unit.dimension());
      spellings.put(cell, fits ? unit : null);
      dispelled = spellings.size() > MOST_SPELLINGS || !(fits || isCalledUnit || cell.isEmpty());
    }
  }

  /** The unit of all rows, if the column gives just one. */
  @Nullable Unit onlyUnit() {
    return dispelled || known().isEmpty() || isMixed() ? null : known().get(0);
  }

  private List<Unit> known() {
    return spellings.values().stream().filter(Objects::nonNull).toList();
  }

  private boolean isMixed() {
    List<Unit> known = known();
    return !dispelled
        && !known.isEmpty()
        && ((isCalledUnit && known.size() < spellings.size())
            || known.stream().anyMatch(unit -> !unit.isSameAs(known.get(0))));
  }

  @Override
  public void finish(Diagnostics report) {
    if (!isMixed()) {
      return;
    }
    Header header = table.header();
    Unit target = known().stream().min(Comparator.comparing(Unit::size)).orElseThrow();
    boolean convertible =
        spellings.values().stream().allMatch(unit -> unit != null && unit.convertsTo(target));
    String fault =
        header.quote(column)
            + " gives "
            + header.quote(amount.column)
            + " in several units: "
            + Diagnostics.some(List.copyOf(spellings.keySet()))
            + ". ";
    if (!table.isInferred(role)) {
      report.note(header.place() + ": " + fault + "They are not converted.");
      return;
    }
    String flag =
        (role == Role.COST ? FormulaUse.COST : FormulaUse.PROFIT)
            .with(conversion(target, List.of(this)));
    report.question(
        header.place(),
        fault
            + (convertible ? "To read all in " + target + ", give " : "Put a factor for each ? in ")
            + flag
            + " or, to take the numbers as they stand, "
            + role.with(header.address(amount.column))
            + ".");
  }

  /** A formula for the amounts in one unit, which knows the units of all these columns. */
  String conversion(Unit target, List<UnitColumnQuestion> columns) {
    Header header = table.header();
    Map<String, String> cases = new LinkedHashMap<>();
    Map<String, @Nullable Unit> all = new LinkedHashMap<>();
    columns.forEach(each -> all.putAll(each.spellings));
    all.forEach(
        (cell, unit) ->
            cases.putIfAbsent(
                cell.toLowerCase(Locale.ROOT),
                Formula.literal(cell)
                    + ", "
                    + (unit == null || !unit.convertsTo(target)
                        ? "?"
                        : ("1" + unit.conversionTo(target)).replaceFirst("^1 \\* ", ""))));
    String value = header.reference(amount.column);
    String lookup =
        value
            + " * SWITCH("
            + header.reference(column)
            + ", "
            + String.join(", ", cases.values())
            + ")";
    return hasRowsWithoutAmount()
        ? "IF(COALESCE(" + value + ", 0) == 0, 0, " + lookup + ")"
        : lookup;
  }

  private boolean hasRowsWithoutAmount() {
    List<Row> found = new ArrayList<>();
    table.preview(
        row ->
            (spellings.containsKey(row.cell(column)) && !Cells.hasNoValue(row.cell(amount.column)))
                || !found.add(row));
    return !found.isEmpty();
  }
}
