package dev.coppice.files.table;

import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.cli.FileReading;
import dev.coppice.files.Cases;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Headers and units as people lay them out in spreadsheets. */
final class SheetHabitsTest {
  private FileReading files;

  @BeforeEach
  void useFolder(@TempDir Path folder) {
    files = new FileReading(folder);
  }

  private String[] links(String file, String flags) {
    return files.with("--root plant --root-cost 1 " + flags, file);
  }

  /** An ods file of one sheet, whose rows are given as XML without prefixes. */
  private String ods(String... rows) {
    return files.save(
        "t.ods",
        Cases.zip(
            "content.xml",
            """
            <content><style name="off"><table-properties display="false"/></style>
            <table name="Old" style-name="off"><table-row>%s</table-row></table>
            <table name="S"><table-row-group>%s</table-row-group></table></content>
            """
                .formatted(texts("from to cost profit"), String.join("", rows))));
  }

  private static String texts(String words) {
    return Stream.of(words.split(" ", -1))
        .map(word -> "<table-cell value-type='string'><p>" + word + "</p></table-cell>")
        .collect(Collectors.joining());
  }

  private static String number(String stored, String shown) {
    return "<table-cell value-type='float' value='"
        + stored
        + "'><annotation><p>a remark</p></annotation><p>"
        + shown
        + "</p></table-cell>";
  }

  private static String row(String... cells) {
    return "<table-row>"
        + String.join("", cells)
        + "<table-cell number-columns-repeated='16000'/></table-row>";
  }

  @Test
  void numberFormatsInSeveralUnitsAreAskedAbout() {
    String file = Cases.file("fmtkm.xlsx");
    assertThat(files.problems(links(file, "")))
        .contains("line 4: 'length' is in several units", "'km' here", "--cost-column length");
    assertThat(files.problems(links(file, "--cost-formula 'length * 50'")))
        .contains("several units");
    assertThat(files.tree(links(file, "--cost-column length"))).contains("c<a 5/1.4");
  }

  @ParameterizedTest
  @ValueSource(strings = {"fmtunit.xlsx", "permetre.xlsx"})
  void aRateInAFormatOrACaptionIsAskedAbout(String name) {
    assertThat(files.problems(links(Cases.file(name), "")))
        .contains("'cost' looks like a rate", "--cost-formula 'length * cost'");
  }

  @Test
  void aCaptionCoversTheColumnsThatItIsMergedAcross() {
    assertThat(files.problems(links(Cases.file("permetre.xlsx"), "")))
        .contains("'revenue' looks like a rate");
    String rows = "from,to,length,cost,profit / plant,a,100,50,1 / a,b,200,80,2";
    assertThat(files.problems(links(files.table("t.csv", ",,,EUR/m, / " + rows), "")))
        .contains("1 problem", "'cost' looks like a rate");
    assertThat(
            files.tree(links(files.table("t.csv", "Costs per metre are from 2024 / " + rows), "")))
        .contains("b<a 2/80");
    assertThat(files.tree(links(files.table("t.csv", ",,m,EUR,EUR / " + rows), "")))
        .contains("b<a 2/80");
  }

  @ParameterizedTest
  @ValueSource(strings = {"Kosten", "trench price", "Tiefbau (EUR)", "coût", "Investition"})
  void moneyBesideTheLengthIsAskedAbout(String header) {
    String file =
        files.table(
            "t.csv", "from;to;length;" + header + ";profit / plant;a;100;50;0 / a;b;200;80;9");
    assertThat(files.problems(links(file, "")))
        .contains("'" + header + "' may be the cost, or a rate", "--cost-column length");
    assertThat(files.tree(links(file, "--cost-column length"))).contains("b<a 9/200");
  }

  @ParameterizedTest
  @ValueSource(strings = {"coût (€/ml)", "Kosten (€/lfdm)", "kosten (€/m1)"})
  void aPriceOfARunningMetreIsARate(String header) {
    String file =
        files.table(
            "t.csv", "from;to;length;" + header + ";profit / plant;a;100;50;0 / a;b;200;80;9");
    assertThat(files.problems(links(file, ""))).contains("looks like a rate");
  }

  @Test
  void moneyBesideACountIsAskedAbout() {
    String file = files.table("t.csv", "from;to;cost;homes;Erlös / plant;a;1;2;50 / a;b;2;3;80");
    assertThat(files.problems(links(file, ""))).contains("'Erlös' may be the profit");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "von;nach;Länge (m);Kosten;Erlös",
        "De;À;Longueur;Coût;Recettes",
        "origen;destino;longitud;coste;ingresos",
        "van;naar;lengte;kosten;opbrengst",
        "Von;Bis;Bemerkung;Laenge [m];Wohneinheiten"
      })
  void otherLanguagesNeedNoFlags(String header) {
    assertThat(files.tree(links(files.table("t.csv", header + " / plant;a;100;5000;7"), "")))
        .containsExactly("plant< 0/1", "a<plant 7/5000");
  }

  @Test
  void aSpanishLongitudeIsNoLength() {
    String file = files.table("t.csv", "id;padre;ingresos;longitud;latitud / r;;1;2,17;41,38");
    assertThat(files.problems(file)).contains("is a known name for the cost");
  }

  @Test
  void aHeaderMayTakeTwoRows() {
    String rows = " / r,,0,100 / a,r,50,10 / b,a,5,100";
    for (String file :
        List.of(
            Cases.file("merged2.xlsx"),
            Cases.file("merged2.ods"),
            files.table("groups.csv", "id,parent,Money, / ,,profit,cost" + rows),
            files.table("units.csv", "Node,,profit,cost / id,parent,,EUR" + rows))) {
      assertThat(files.tree(file)).as(file).containsExactly("r< 0/100", "a<r 50/10", "b<a 5/100");
    }
  }

  @Test
  void odsCellsAreTypedAndMayRepeat() {
    String header = row(texts("from to length profit"));
    String gap = "<table-row number-rows-repeated='3'><table-cell/></table-row>";
    String first =
        row(texts("plant"), number("7", "007"), number("1.234", "1,23 km"), number("0.4", "40%"));
    String twice =
        "<table-cell value-type='float' value='2' number-columns-repeated='2'><p>2</p></table-cell>";
    assertThat(files.tree(links(ods(gap, header, first, gap.replace("'3'", "'9999999'")), "")))
        .containsExactly("plant< 0/1", "007<plant 0.4/1.234");
    assertThat(files.problems(links(ods(gap, header, first, row(texts("007 b"), twice)), "")))
        .contains("sheet 'S', line 5", "'km' here, and without a unit on line 6");
    assertThat(
            files.problems(
                links(
                    ods(
                        header,
                        row(
                            texts("plant a"),
                            number("0", "#DIV/0!"),
                            "<table-cell formula='of:=1+1'/>")),
                    "")))
        .contains("'#DIV/0!'", "'=1+1'");
  }

  @Test
  void repeatsCannotOutgrowASheet() {
    String header = row(texts("from to length profit"));
    assertThat(
            files.problems(
                links(
                    ods(
                        header,
                        "<table-row number-rows-repeated='999999999'>"
                            + texts("a b")
                            + "</table-row>"),
                    "")))
        .contains("t.ods, sheet 'S'", "beyond row 1048576");
    assertThat(
            files.problems(
                links(
                    ods(
                        header,
                        row(
                            "<table-cell number-columns-repeated='999999999'><p>a</p></table-cell>")),
                    "")))
        .contains("column 16384");
  }

  @ParameterizedTest
  @CsvSource({
    "x/s.gml,GML in a zip,t.zip/x/s.gml",
    "s.gdb/a01.gdbtable,geodatabase in a zip,t.zip/s.gdb",
    "links.csv,Unpack it,links.csv"
  })
  void whatAZipHoldsIsNamed(String entry, String message, String path) {
    assertThat(files.problems(files.save("t.zip", Cases.zip(entry, "x"))))
        .contains(message, path)
        .doesNotContain("gdbtable");
  }

  @Test
  void aHeaderMayBeAsWideAsASheetAndNoWider() {
    IntFunction<String> wide =
        extra ->
            files.table(
                "t.csv",
                IntStream.range(0, extra)
                        .mapToObj(i -> "column" + i + ",")
                        .collect(Collectors.joining())
                    + "id,parent,profit,cost / "
                    + ",".repeat(extra)
                    + "r,,1,2");
    assertThat(files.tree(wide.apply(Table.MAX_COLUMNS - 4))).containsExactly("r< 1/2");
    String numbers =
        "id,parent,profit,cost" + ",c".repeat(16_000) + " / r,,1,2" + ",1".repeat(16_000);
    assertThat(files.tree(files.table("n.csv", numbers))).containsExactly("r< 1/2");
    assertThat(files.problems(wide.apply(50_000)))
        .contains("t.csv, line 1: this line has over 16384 columns");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a.dat|<?xml version='1.0'?><x xmlns:gml='http://www.opengis.net/gml'/>|GML",
        "a b.dxf|999|DXF",
        "a.fgb|x|FlatGeobuf"
      })
  void otherFormatsAreNamedWithTheirConversion(String name, String content, String format) {
    assertThat(files.problems(files.save(name, content)))
        .contains(format, "ogr2ogr -nlt CONVERT_TO_LINEAR converted.gpkg", name);
  }
}
