package dev.coppice.files.columns;

import dev.coppice.files.table.Diagnostics;
import java.util.List;
import java.util.Locale;

/** What a column can stand for, and the headers that it usually goes by. */
public enum Role {
  ID("id", "child childid node nodeid bus busid", "name"),
  PARENT("parent", "parentid parentnode parentname upstream"),
  FROM(
      "from",
      "fromnode frombus fromid nodea node1 bus1 busa nodehv hvbus startnode",
      "source start u"),
  TO("to", "tonode tobus toid nodeb node2 bus2 busb nodelv lvbus endnode", "target end v"),
  /** In a load table {@code id} names the load, so it comes after the names for a node. */
  NODE("node", "nodeid bus busid bus1 junction", "id", "name"),
  PROFIT(
      "profit",
      "revenue benefit pload load demand p count customers premises homes households",
      "kw"),
  COST("cost", "length len distance dist weight shapelength shapeleng"),
  PIN("pin"),
  LABEL("label", "name"),
  X("x", "lon lng long longitude easting xcoord"),
  Y("y", "lat latitude northing ycoord");

  private final String ranks;

  Role(String... ranks) {
    this.ranks = String.join(",", ranks);
  }

  /** Groups of normalised headers. An earlier group wins; a tie within one is the user's call. */
  public List<List<String>> usualNames() {
    return List.of(ranks.split(",")).stream().map(rank -> List.of(rank.split(" "))).toList();
  }

  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The flag with a header, ready to paste. */
  public String with(String header) {
    return Diagnostics.flag(flag(), header);
  }

  public String flag() {
    return "--" + word() + "-column";
  }
}
