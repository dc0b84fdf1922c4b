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
    return groups(ranks);
  }

  /**
   * The usual names, and then those in German, French, Spanish and Dutch, without their accents.
   */
  public List<List<String>> namesInAnyLanguage() {
    String foreign =
        switch (this) {
          case ID ->
              "knoten knotenid noeud nœud nodo knoop knooppunt kennung identifiant identificador";
          case PARENT -> "vorganger vorgaenger elternknoten eltern vater pere amont padre ouder";
          case FROM ->
              "von vonknoten startknoten anfang anfangsknoten de depart origine debut desde origen inicio van begin";
          case TO ->
              "nach bis nachknoten endknoten zielknoten ziel ende a vers arrivee destination fin hasta destino naar tot eind einde";
          case NODE -> "knoten knotenid noeud nœud nodo knoop knooppunt";
          case PROFIT ->
              "gewinn erlos erlose erloes umsatz ertrag einnahmen nutzen bedarf warmebedarf kunden haushalte wohneinheiten"
                  + " benefice recette recettes revenu revenus demande clients logements foyers"
                  + " beneficio beneficios ganancia ingreso ingresos demanda clientes viviendas hogares"
                  + " winst opbrengst opbrengsten omzet baten vraag klanten woningen huishoudens";
          case COST ->
              "kosten cout couts coste costes costo costos,lange laenge entfernung longueur longitud distancia lengte afstand";
          case X -> "rechtswert ostwert";
          case Y -> "hochwert nordwert";
          case PIN, LABEL -> "";
        };
    return foreign.isEmpty() ? usualNames() : groups(ranks + "," + foreign);
  }

  private static List<List<String>> groups(String text) {
    return List.of(text.split(",")).stream().map(rank -> List.of(rank.split(" "))).toList();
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
