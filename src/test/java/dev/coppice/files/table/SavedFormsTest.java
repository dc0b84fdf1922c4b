package dev.coppice.files.table;

import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.cli.FileReading;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

final class SavedFormsTest {
  private FileReading files;

  @BeforeEach
  void useFolder(@TempDir Path folder) {
    files = new FileReading(folder);
  }

  private static final String CLEAN =
      "id,parent,profit,cost\nMühle,,0,5000.5\n007,Mühle,1250,3\n7,007,-2.5,1\n";
  private static final List<String> TREE =
      List.of("Mühle< 0/5000.5", "007<Mühle 1250/3", "7<007 -2.5/1");

  @Test
  void thePlainFormatNeedsNoFlagAndNoNote() {
    assertThat(files.tree(files.save("a.csv", CLEAN))).isEqualTo(TREE);
    assertThat(files.notes()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "sep=:\nid:parent:profit:cost\nMühle::0:5000.5\n007:Mühle:1250:3\n7:007:-2.5:1",
        "id;parent;profit;cost\r\nMühle;NULL;;5.000,5 €\r\n007;Mühle;1.250;3\r\n7;007;-2,5;1\r\n;;;\r\n",
        "ID\tParent \tPROFIT\tCost (EUR)\rMühle\t\t0\t5 000.5\r007\tMühle\t1.25e3\t3\r7\t007\t(2.5)\t1\r",
        "\"North\" grid\nFrom,2020,To,2021\n\nid,parent,profit,cost\n,,-,$\nMühle,,0,\"$5,000.5\"\n# a, b\n# old,Mühle,9,9\n007,Mühle,\"1,250\",3\n\n7,007,\u22122.5,1\nTotal,,1247.5,5004.5\n",
        "cost, note, profit, parent, id,\n1, x, -2.5, 007, 7,\n3, , 1250, \"Mühle\", 007,\n5000.5, , n/a, , Mühle ,\n",
        "```csv\n#id|parent|profit|cost\nMühle||0|5'000.5\nid|parent|profit|cost\n007|Mühle|1250|3\n7|007|2.5-|1\n```\n"
      })
  void untidyFilesGiveTheCleanResult(String text) {
    assertThat(files.tree(files.save("a.csv", text))).isEqualTo(TREE);
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8,true",
    "UTF-16LE,true",
    "UTF-16BE,true",
    "UTF-16LE,false",
    "UTF-32LE,true",
    "windows-1252,false"
  })
  void encodingsAreRecognised(String charset, boolean marked) {
    byte[] bytes = ((marked ? "\ufeff" : "") + CLEAN).getBytes(Charset.forName(charset));
    assertThat(files.tree(files.save("a.csv", bytes))).isEqualTo(TREE);
  }

  @Test
  void aGuessedCodePageIsShownWithASample() {
    files.nodes(files.save("a.csv", CLEAN.getBytes(Charset.forName("windows-1252"))));
    assertThat(files.notes()).contains("a.csv, line 2", "windows-1252", "Mühle", "--encoding");
  }

  @ParameterizedTest
  @CsvSource({"windows-1250,Łódź", "windows-1251,Село", "GBK,北京", "GBK,北", "Shift_JIS,東京"})
  void anUnclearCodePageIsAskedFor(String charset, String id) {
    String file =
        files.save(
            "a.csv",
            ("id,parent,profit,cost\n" + id + ",,1,2\n").getBytes(Charset.forName(charset)));
    assertThat(files.problems(file)).contains("line 2", "--encoding");
    assertThat(files.tree(file, "--encoding", charset)).containsExactly(id + "< 1/2");
  }

  @Test
  void enoughTextRevealsItsCodePage() {
    String label =
        "Подстанция на северной улице рядом со старой школой и новым рынком. ".repeat(4).strip();
    byte[] bytes =
        ("id,parent,profit,cost,label\nr,,1,2," + label).getBytes(Charset.forName("windows-1251"));
    assertThat(files.nodes(files.save("a.csv", bytes)).get(0).label()).isEqualTo(label);
  }

  @Test
  void threePlacesAreAskedAboutUnlessTheFileSettlesThem() {
    assertThat(files.tree(files.save("a.csv", "id,parent,profit,cost\nr,,1.234,2\n")))
        .containsExactly("r< 1.234/2");
    String open = "id;parent;profit;cost\nr;;1.234;2\n";
    String file = files.save("b.csv", open);
    assertThat(files.problems(file)).contains("line 2", "1.234 or 1234", "--decimal-mark");
    assertThat(files.tree(file, "--decimal-mark", "comma")).containsExactly("r< 1234/2");
    assertThat(files.tree(files.save("c.csv", open + "a;r;0,5;1\n"))).startsWith("r< 1234/2");
    assertThat(files.notes()).contains("decimal commas", "'0,5' on line 3");
  }

  @Test
  void coordinatesHaveTheirOwnDecimalMark() {
    String header = "id;parent;profit;cost;x;y\n";
    assertThat(files.nodes(files.save("a.csv", header + "r;;1,5;2;11.409;53.6413\n")).get(0).x())
        .isEqualTo(11.409);
    assertThat(files.problems(files.save("b.csv", header + "r;;1,5;2;11.409;53\n")))
        .contains("--decimal-mark");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "5k", "12%%", "NaN", "#DIV/0!", "1.2.3", "12 34", "--5", "(5", "10²", "about 5", "1,5",
        "3 km"
      })
  void doubtfulAmountsAreRefused(String amount) {
    String file = files.save("a.csv", "id;parent;profit;cost\nr;;2.5;1\na;r;" + amount + ";1\n");
    assertThat(files.problems(file)).contains("1 problem", "line 3", "'" + amount + "' of 'a'");
  }

  @Test
  void mixedCurrenciesAreRefused() {
    assertThat(files.problems(files.save("a.csv", "id,parent,profit,cost\nr,,1,$2\na,r,1,€3\n")))
        .contains("line 3", "one unit");
  }

  @Test
  void idsThatLookLikeSomethingElseStayIds() {
    String text = "id,parent,profit,cost\nTotal,,1,1\n#7,Total,1,1\nNA,#7,1,1\n't Zand,NA,1,1\n";
    assertThat(files.tree(files.save("a.csv", text)))
        .containsExactly("Total< 1/1", "#7<Total 1/1", "NA<#7 1/1", "'t Zand<NA 1/1");
  }

  @Test
  void roundingIsHalfEvenAndReported() {
    assertThat(files.tree(files.save("a.csv", "id,parent,profit,cost\nr,,0.0000025,1.0000035\n")))
        .containsExactly("r< 0.000002/1.000004");
    assertThat(files.notes()).contains("Rounded 2 amounts", "line 2");
  }
}
