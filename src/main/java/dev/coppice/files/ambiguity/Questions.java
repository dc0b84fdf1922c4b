package dev.coppice.files.ambiguity;

import dev.coppice.files.columns.Header;
import dev.coppice.files.columns.MappedTable;
import dev.coppice.files.columns.Role;
import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.Row;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * Puts every question to the tables while their rows are read. None is asked about a column that a
 * flag names, or that is the same in every row.
 */
public final class Questions {
  private final Map<MappedTable, List<Question>> open = new HashMap<>();
  private final UnitsAcrossTables units = new UnitsAcrossTables();
  private final Diagnostics report;

  /**
   * Looks at the headers.
   *
   * @param isNode tells, once the links are read, whether an id is in the network
   */
  public Questions(List<MappedTable> tables, Predicate<String> isNode, Diagnostics report) {
    this.report = report;
    for (MappedTable table : tables) {
      List<ColumnTitle> titles = ColumnTitle.of(table);
      List<Question> questions = new ArrayList<>();
      for (Role role : List.of(Role.COST, Role.PROFIT)) {
        List<RateQuestion> rates = RateQuestion.of(table, role, titles);
        questions.addAll(rates);
        questions.addAll(MoneyColumnQuestion.of(table, role, titles, rates));
        List<UnitColumnQuestion> unitColumns = UnitColumnQuestion.of(table, role, titles);
        questions.addAll(unitColumns);
        if (tables.size() > 1) {
          questions.addAll(units.add(table, role, titles, unitColumns));
        }
      }
      questions.addAll(FormatUnitQuestion.of(table));
      questions.addAll(StatusQuestion.of(table, titles));
      questions.addAll(NodeCostQuestion.of(table, titles));
      questions.addAll(NodeColumnQuestion.of(table, titles, isNode));
      questions.addAll(ParentIndexQuestion.of(table, titles));
      questions.addAll(ShiftedRowQuestion.of(table, titles));
      open.put(table, questions);
    }
  }

  /** What has to see each row of the table that is kept. */
  public Consumer<Row> watcher(MappedTable table) {
    Question[] questions = Objects.requireNonNull(open.get(table)).toArray(Question[]::new);
    return row -> {
      for (Question question : questions) {
        question.see(row);
      }
    };
  }

  /** Whether the table's header leaves anything for its rows to settle. */
  public boolean hasAny(MappedTable table) {
    return !Objects.requireNonNull(open.get(table)).isEmpty();
  }

  /** Asks what the rows so far give cause to ask. More rows may follow. */
  public void ask(MappedTable table) {
    Objects.requireNonNull(open.get(table)).forEach(question -> question.finish(report));
  }

  public void finish(MappedTable table) {
    Objects.requireNonNull(open.remove(table)).forEach(question -> question.finish(report));
    if (open.isEmpty()) {
      units.finish(report);
    }
  }

  static String ignore(Header header, int column) {
    return Diagnostics.flag("--ignore-column", header.address(column));
  }
}
