package dev.coppice.files.ambiguity;

import dev.coppice.files.columns.FormulaUse;
import dev.coppice.files.columns.Header;
import dev.coppice.files.columns.MappedTable;
import dev.coppice.files.formula.Formula;
import dev.coppice.files.formula.Truth;
import dev.coppice.files.table.Cells;
import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.Place;
import dev.coppice.files.table.Row;
import dev.coppice.network.model.Text;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** An unused column may say that some rows are switched off. */
final class StatusQuestion implements Question {
  /**
   * Headers under which true means on, those under which it means off, and those that leave it to
   * the cells.
   */
  private static final String ON_IF_TRUE =
      "(is|normally)?(in(service|serv|use|operation|betrieb)|active|aktiv|enabled|closed|energi[sz]ed|operational|on|online|live|enservice|eingeschaltet)|.*(inservice|closed|enabled)";

  private static final String OFF_IF_TRUE =
      "(is|normally|switch|switched)?(outof(service|use)|outserv|au(ß|ss)erbetrieb|inactive|disabled|open|opened|off|offline|deenergi[sz]ed|disconnected|decommissioned|abandoned|retired|deleted)";
  private static final String STATUS =
      ".*(status|state|zustand|stellung)|stat|[eé]tat|service|switch|breaker|(switch|breaker|normal)position|lifecycle";
  private static final Pattern OFF =
      Pattern.compile(
          "(normally)?open(ed)?|outof(service|use)|notinservice|oos|out|inactive|inaktiv|disabled|offline|deenergi[sz]ed|disconnected|switchedoff|decommissioned|abandoned|retired|offen|aus|au(ß|ss)erbetrieb|stillgelegt|ouvert|horsservice");
  private static final int MOST_VALUES = 20;

  private final MappedTable table;
  private final ColumnTitle title;
  private final Map<String, Place> values = new LinkedHashMap<>();

  private StatusQuestion(MappedTable table, ColumnTitle title) {
    this.table = table;
    this.title = title;
  }

  /** A condition that reads no column, such as {@code true}, says that every row is meant. */
  static List<Question> of(MappedTable table, List<ColumnTitle> titles) {
    if (table.filters().stream().anyMatch(filter -> filter.columns().isEmpty())) {
      return List.of();
    }
    return table.unusedColumns().stream()
        .map(titles::get)
        .filter(title -> title.reads(ON_IF_TRUE) || title.reads(OFF_IF_TRUE) || title.reads(STATUS))
        .<Question>map(title -> new StatusQuestion(table, title))
        .toList();
  }

  @Override
  public void see(Row row) {
    if (values.size() <= MOST_VALUES) {
      values.putIfAbsent(row.cell(title.column), row.place);
    }
  }

  @Override
  public void finish(Diagnostics report) {
    boolean onValue = !title.reads(OFF_IF_TRUE);
    boolean allTruths =
        values.keySet().stream().allMatch(cell -> Cells.hasNoValue(cell) || Truth.of(cell) != null);
    boolean truthsCount = allTruths || !title.reads(STATUS);
    List<String> off =
        values.keySet().stream()
            .filter(
                cell ->
                    (truthsCount && Objects.equals(Truth.of(cell), !onValue))
                        || OFF.matcher(cell.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}]", ""))
                            .matches()
                        || (onValue && cell.equalsIgnoreCase("off")))
            .toList();
    if (off.isEmpty() || off.size() == values.size() || values.size() > MOST_VALUES) {
      return;
    }
    Header header = table.header();
    String name = header.reference(title.column);
    String truth =
        values.keySet().stream().anyMatch(Cells::hasNoValue)
            ? "COALESCE(" + name + ", " + onValue + ")"
            : name;
    String condition =
        allTruths
            ? onValue ? truth : "not " + truth
            : off.stream()
                .map(cell -> name + " != " + Formula.literal(cell))
                .collect(Collectors.joining(" and "));
    FormulaUse use = table.kind().isNodeTable() ? FormulaUse.NODES_WHERE : FormulaUse.WHERE;
    report.question(
        Objects.requireNonNull(values.get(off.get(0))),
        header.quote(title.column)
            + " is "
            + Text.quote(off.get(0))
            + " here, so the row may be switched off. To leave such rows out, give "
            + use.with(condition)
            + " or, to keep them, "
            + Questions.ignore(header, title.column)
            + ".");
  }
}
