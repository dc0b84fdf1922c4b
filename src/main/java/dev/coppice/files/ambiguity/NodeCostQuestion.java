package dev.coppice.files.ambiguity;

import dev.coppice.files.columns.FormulaUse;
import dev.coppice.files.columns.Header;
import dev.coppice.files.columns.MappedTable;
import dev.coppice.files.columns.Role;
import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.Row;
import java.util.List;

/** An unused column of a node table may be the cost of connecting the node. */
final class NodeCostQuestion implements Question {
  private static final String COST = ".*(costs?|kosten)|capex|invest(ment)?|co[uû]ts?|coste|costo";
  private static final String OF_CONNECTING =
      "(connect(ion|ing)?|conn|drop|hookup|service|install(ation)?|anschluss)(line|cable|pipe)?(price|preis|length|len|länge).*";

  private final MappedTable table;
  private final int column;
  private final ColumnValues values;

  private NodeCostQuestion(MappedTable table, int column) {
    this.table = table;
    this.column = column;
    this.values = new ColumnValues(column);
  }

  static List<Question> of(MappedTable table, List<ColumnTitle> titles) {
    if (!table.kind().isNodeTable() || table.gives(Role.COST)) {
      return List.of();
    }
    return table.unusedColumns().stream()
        .map(titles::get)
        .filter(
            title ->
                (title.hasWord(COST) || title.reads(OF_CONNECTING))
                    && !title.hasWord("cent(er|re)|code|type|class|id"))
        .<Question>map(title -> new NodeCostQuestion(table, title.column))
        .toList();
  }

  @Override
  public void see(Row row) {
    values.see(row);
  }

  @Override
  public void finish(Diagnostics report) {
    Header header = table.header();
    String message =
        header.quote(column)
            + " may be the cost of connecting each node, which is left out. To add it, give "
            + FormulaUse.NODE_COST.with(values.orZero(header));
    if (values.varies() || (values.hasAmounts() && values.hasBlanks())) {
      report.question(
          header.place(),
          message + " or, to leave it out, " + Questions.ignore(header, column) + ".");
    } else if (values.hasAmounts()) {
      report.note(header.place() + ": " + message + ".");
    }
  }
}
