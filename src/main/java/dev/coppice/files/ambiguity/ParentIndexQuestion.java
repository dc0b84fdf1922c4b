package dev.coppice.files.ambiguity;

import dev.coppice.files.columns.Header;
import dev.coppice.files.columns.MappedTable;
import dev.coppice.files.columns.Role;
import dev.coppice.files.table.Cells;
import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.Row;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The parents of a parent table may refer to its unnamed index, and not to the {@code name} taken
 * for its ids.
 */
final class ParentIndexQuestion implements Question {
  private final MappedTable table;
  private final int index;
  private final Set<String> indexes = new HashSet<>();
  private final Set<String> parents = new HashSet<>();
  private boolean differs;

  private ParentIndexQuestion(MappedTable table, int index) {
    this.table = table;
    this.index = index;
  }

  static List<Question> of(MappedTable table, List<ColumnTitle> titles) {
    if (!table.isInferred(Role.ID) || !table.header().name(table.column(Role.ID)).equals("name")) {
      return List.of();
    }
    return table.unusedColumns().stream()
        .filter(column -> titles.get(column).reads(NodeColumnQuestion.INDEX))
        .<Question>map(column -> new ParentIndexQuestion(table, column))
        .toList();
  }

  @Override
  public void see(Row row) {
    indexes.add(row.cell(index));
    differs |= !row.cell(index).equals(row.cell(table.column(Role.ID)));
    if (!Cells.hasNoValue(row.cell(table.column(Role.PARENT)))) {
      parents.add(row.cell(table.column(Role.PARENT)));
    }
  }

  @Override
  public void finish(Diagnostics report) {
    Header header = table.header();
    int name = table.column(Role.ID);
    if (differs && !parents.isEmpty() && indexes.containsAll(parents)) {
      report.question(
          header.place(),
          header.quote(index)
              + " and "
              + header.quote(name)
              + " could each be what the parents refer to. Give "
              + Role.ID.with(header.address(index))
              + " or "
              + Role.ID.with(header.address(name))
              + ".");
    }
  }
}
