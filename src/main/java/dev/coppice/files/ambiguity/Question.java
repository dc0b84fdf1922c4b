package dev.coppice.files.ambiguity;

import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.Row;

/** A doubt about one table, which its rows confirm or dispel. */
interface Question {
  void see(Row row);

  /** Called after the last row, or again and again for a table that keeps changing. */
  void finish(Diagnostics report);
}
