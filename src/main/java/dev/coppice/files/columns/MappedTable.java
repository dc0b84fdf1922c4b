package dev.coppice.files.columns;

import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.Numeral;
import dev.coppice.files.table.Row;
import dev.coppice.files.table.Table;
import dev.coppice.files.table.UnreadableFile;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A table, and where each of its values comes from: a column or a formula. */
public final class MappedTable {
  private static final int SAMPLE_ROWS = 200;

  private final Table table;
  private final TableKind kind;
  private final Header header;
  private final ColumnMapping mapping;
  private final RowOptions options;
  private final Map<Role, BoundFormula> amounts = new EnumMap<>(Role.class);
  private final List<BoundFormula> filters = new ArrayList<>();
  private final List<BoundFormula> others = new ArrayList<>();
  private final List<BoundFormula> tapConditions = new ArrayList<>();
  private @Nullable BoundFormula linkPrice;

  public MappedTable(Table table, TableKind kind, RowOptions options, boolean profitIsElsewhere) {
    this.table = table;
    this.kind = kind;
    this.options = options;
    this.header = new Header(table.header());
    this.mapping = new ColumnMapping(kind, header, options, profitIsElsewhere);
  }

  public Table table() {
    return table;
  }

  public TableKind kind() {
    return kind;
  }

  public Header header() {
    return header;
  }

  public String source() {
    return header.place().source();
  }

  /** The role's column, or -1. */
  public int column(Role role) {
    return mapping.column(role);
  }

  /** Whether a column or a formula plays the role. */
  public boolean gives(Role role) {
    return mapping.has(role) || amounts.containsKey(role);
  }

  /** The name by which a flag chose the role's column, if one did. */
  public @Nullable String givenName(Role role) {
    return mapping.givenName(role);
  }

  /** Whether the role's column was chosen for its usual name, and not by the user. */
  public boolean isInferred(Role role) {
    return mapping.has(role) && givenName(role) == null;
  }

  /** The formula for the profit or the cost, if there is one. */
  public @Nullable BoundFormula formula(Role role) {
    return amounts.get(role);
  }

  public List<BoundFormula> filters() {
    return filters;
  }

  public List<BoundFormula> formulas() {
    return Stream.of(
            amounts.values().stream(),
            filters.stream(),
            tapConditions.stream(),
            Stream.ofNullable(linkPrice),
            others.stream())
        .flatMap(each -> each)
        .toList();
  }

  /** Reports each role that several columns could play. */
  public void reportTies(Diagnostics report) {
    mapping.ties().forEach(tie -> report.problem(header.place(), tie));
  }

  List<BoundFormula> tapConditions() {
    return tapConditions;
  }

  @Nullable BoundFormula linkPrice() {
    return linkPrice;
  }

  void priceLinks(BoundFormula formula) {
    linkPrice = formula;
  }

  /** The columns that no role, formula or flag accounts for. */
  public List<Integer> unusedColumns() {
    List<BoundFormula> formulas = formulas();
    return header.where(
        i ->
            mapping.isFree(i)
                && formulas.stream().noneMatch(formula -> formula.columns().contains(i)));
  }

  /** The columns that are read as amounts. */
  public int[] amountColumns() {
    BitSet columns = new BitSet();
    Stream.of(Role.PROFIT, Role.COST)
        .filter(mapping::has)
        .forEach(role -> columns.set(column(role)));
    for (BoundFormula bound : formulas()) {
      IntStream.range(0, bound.columns().size())
          .filter(bound.formula()::readsAsNumber)
          .forEach(i -> columns.set(bound.columns().get(i)));
    }
    return columns.stream().toArray();
  }

  /** Marks a column that is read by other means, such as a layer's geometry. */
  public void account(int column) {
    mapping.ignore(column);
  }

  /** Gives a role to another column, or with -1 to none. */
  public void reassign(Role role, int column) {
    mapping.reassign(role, column);
  }

  /** Looks at the rows of data ahead of the reading itself, which reports whatever is wrong. */
  public void preview(Predicate<Row> visitor) {
    NonDataRows skipped = new NonDataRows(this, new Diagnostics(note -> {}));
    peek(row -> skipped.skips(row) || visitor.test(row));
  }

  /** The row of units under the header, if there is one. */
  public @Nullable Row unitsRow() {
    List<Row> first = new ArrayList<>();
    peek(row -> row.width() == 0 || !first.add(row));
    return !first.isEmpty()
            && new NonDataRows(this, new Diagnostics(note -> {})).isUnits(first.get(0))
        ? first.get(0)
        : null;
  }

  /** Looks at all rows under the header in the same way. */
  public void peek(Predicate<Row> visitor) {
    try {
      table.rows().visitWhile(visitor);
    } catch (UnreadableFile e) {
      // The reading itself will reach the same line and report it.
    }
  }

  /** Whether an unused column could hold amounts, to judge by the first rows. */
  boolean hasUnusedNumbers() {
    List<Integer> unused =
        unusedColumns().stream()
            .filter(i -> !header.name(i).matches("|id|fid|index|unnamed0") && !header.isCost(i))
            .toList();
    List<Row> sample = new ArrayList<>();
    preview(row -> sample.add(row) && sample.size() < SAMPLE_ROWS);
    return sample.stream()
        .anyMatch(row -> unused.stream().anyMatch(i -> Numeral.parse(row.cell(i)) != null));
  }

  /** Whether it gives a pin, a label or a position. */
  boolean describesNodes() {
    return Stream.of(Role.PIN, Role.LABEL, Role.X, Role.Y).anyMatch(mapping::has);
  }

  /** Without a layer's measures, which the user did not give. */
  List<String> unusedHeaders() {
    return header.texts(Set.copyOf(unusedColumns())::contains).stream()
        .filter(text -> !(kind.isLayer() && text.matches("length|area")))
        .toList();
  }

  RowOptions options() {
    return options;
  }

  void compute(Role role, BoundFormula formula) {
    mapping.reassign(role, -1);
    amounts.put(role, formula);
  }

  /** Adds a formula that {@link LoadFormulas} runs, so that its columns count as used. */
  void addFormula(BoundFormula formula) {
    others.add(formula);
  }

  void filter(BoundFormula condition) {
    (condition.use() == FormulaUse.TAP_WHERE ? tapConditions : filters).add(condition);
  }

  /** Says what a user could not take for granted; nothing for the plain format. */
  public void noteInferences(Diagnostics report) {
    List<String> parts = new ArrayList<>();
    for (Role role : Role.values()) {
      BoundFormula bound = amounts.get(role);
      if (bound != null) {
        parts.add(role.word() + " = " + bound.formula().text());
      } else if (mapping.has(role) && !header.text(column(role)).equalsIgnoreCase(role.word())) {
        parts.add(role.word() + " = " + header.quote(column(role)));
      }
    }
    List<String> unused = unusedHeaders();
    if (!parts.isEmpty() || !unused.isEmpty() || header.place().line() > 1) {
      report.note(
          header.place()
              + ": read as "
              + (header.place().line() > 0 ? "the header of " : "")
              + kind.description
              + (parts.isEmpty() ? "" : " with " + String.join(", ", parts))
              + (unused.isEmpty() ? "" : "; not using " + Diagnostics.some(unused))
              + ".");
    }
  }
}
