package dev.coppice.study;

import dev.coppice.files.network.PricedGraph;
import dev.coppice.files.source.SourceRows;
import dev.coppice.files.table.Place;
import java.util.Map;

/** The row of a table, or the feature of a map, that a node or a link came from. */
public final class SourceRow {
  private final Place place;
  private final SourceRows rows;

  SourceRow(PricedGraph graph, Place place) {
    this.place = place;
    this.rows = graph.provenance().rows();
  }

  /** The file, with the sheet or layer if it has several, or the name of the rows in memory. */
  public String source() {
    return place.source();
  }

  /**
   * The line, row or feature, counted from 1. It is 0 for what no row gave, such as an added root.
   */
  public int number() {
    return place.line();
  }

  /**
   * The text of each cell by its header, from left to right. A street or building also has its
   * measured {@code length}. Empty for a plant, and if {@link StudyBuilder#keepRows} was off.
   */
  public Map<String, String> cells() {
    return rows.cells(place);
  }

  /** As messages give it, such as {@code links.csv, line 7}. */
  @Override
  public String toString() {
    return place.toString();
  }
}
