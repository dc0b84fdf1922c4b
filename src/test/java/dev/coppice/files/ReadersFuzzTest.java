package dev.coppice.files;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.Mutations;
import dev.coppice.files.formula.BadFormula;
import dev.coppice.files.formula.Formula;
import dev.coppice.files.formula.FormulaFailure;
import dev.coppice.files.formula.RowValues;
import dev.coppice.files.map.SampleMaps;
import dev.coppice.network.model.Text;
import dev.coppice.study.ConnectTo;
import dev.coppice.study.Question;
import dev.coppice.study.Study;
import dev.coppice.study.StudyBuilder;
import dev.coppice.study.StudyException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Damages a sample of each format that our own code parses. Whatever comes of it must be read or
 * refused in words, in good time and without filling the heap. For a longer run, set {@code
 * -Dcoppice.fuzz=ROUNDS} and {@code -Dcoppice.seed}.
 */
@Timeout(value = 30, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
final class ReadersFuzzTest {
  private static final int ROUNDS = Integer.getInteger("coppice.fuzz", 200);
  private static final Pattern TOKEN = Pattern.compile("[\\w.]+|\\W");
  private static final List<String> ODD_TOKENS =
      List.of(
          "|0|-1|1e308|1e-400|NaN|Infinity|99999999999|0.5|,|;|\"|'|(|)|[|]|%|-|^|\n|#|in|not|EMPTY|null|{}|[]"
              .split("\\|", -1));

  private final SplittableRandom random = new SplittableRandom(Long.getLong("coppice.seed", 1));
  private Path folder;

  @BeforeEach
  void useFolder(@TempDir Path temporary) {
    folder = temporary;
  }

  /** Changes bytes, or whole words and signs, which gets further into a parser of text. */
  private byte[] damaged(byte[] sample) {
    if (random.nextInt(3) == 0) {
      return Mutations.of(sample, random);
    }
    List<String> tokens =
        TOKEN
            .matcher(new String(sample, ISO_8859_1))
            .results()
            .map(token -> token.group())
            .collect(Collectors.toCollection(ArrayList::new));
    for (int i = random.nextInt(3); i >= 0; i--) {
      List<String> pool = random.nextBoolean() ? tokens : ODD_TOKENS;
      int at = random.nextInt(tokens.size());
      tokens.set(
          at,
          pool.get(random.nextInt(pool.size())) + (random.nextInt(3) == 0 ? tokens.get(at) : ""));
    }
    return String.join("", tokens).getBytes(ISO_8859_1);
  }

  private void fuzz(byte[] sample, int rounds, Consumer<byte[]> reader) {
    reader.accept(sample);
    int refused = 0;
    for (int round = 0; round < rounds; round++) {
      byte[] bytes = damaged(sample);
      try {
        reader.accept(bytes);
      } catch (StudyException | BadFormula | FormulaFailure e) {
        assertThat(e.getMessage()).doesNotContain("Java's heap").doesNotContain("\033");
        refused++;
      } catch (RuntimeException | StackOverflowError e) {
        throw new AssertionError(
            "Round " + round + ": " + Text.printable(new String(bytes, ISO_8859_1)), e);
      }
    }
    assertThat(refused).isPositive();
  }

  private Path save(String name, byte[] bytes) {
    try {
      return Files.write(folder.resolve(name), bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void solve(StudyBuilder study) {
    assertThat(study.rootCost("1").read().route(Question.bestRatio().withEffort(1)).nodes())
        .isNotEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ro-streets.shp",
        "ro-streets.shx",
        "ro-streets.prj",
        "ro-homes.shp",
        "ro-homes.dbf"
      })
  void shapefiles(String part) {
    for (String layer : List.of("ro-streets", "ro-homes")) {
      Stream.of(".shp", ".shx", ".dbf", ".prj")
          .forEach(end -> save(layer + end, Cases.bytes(layer + end)));
    }
    fuzz(
        Cases.bytes(part),
        ROUNDS,
        bytes -> {
          save(part, bytes);
          solve(
              Study.builder()
                  .links(folder.resolve("ro-streets.shp"))
                  .nodes(folder.resolve("ro-homes.shp"))
                  .rootAt(587000, 327000));
        });
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "urn:ogc:def:crs:EPSG::25832",
        "+proj=lcc +lat_1=49 +lat_2=51 +lat_0=50 +lon_0=9 +ellps=bessel +towgs84=1,2,3 +units=us-ft",
        "+proj=merc +lat_ts=40 +datum=NAD27"
      })
  void coordinateSystems(String text) {
    Path streets =
        save("s.csv", "id;profit;wkt\ns;1;LINESTRING(400000 500000,400100 500000)".getBytes(UTF_8));
    fuzz(
        text.getBytes(UTF_8),
        ROUNDS,
        bytes ->
            solve(
                Study.builder()
                    .links(streets)
                    .crs(new String(bytes, UTF_8))
                    .rootAt(400000, 500000)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "IF(a > 1 and not b in (1, 2), [c d] * 19% + 400, SWITCH(a, \"x\", 1, 2)) ^ 2 % 7",
        "BANDS(a; 0; ROUND(b; 1); 2,5; -PV(8%; 20; EXP(LN(a)))) / CEILING($length; 8)",
        "IFS(\"a\" = 'x' || CONTAINS(\"b\", 'y'), MOD(SUM(a, 1), 2), ISBLANK(c), POWER(a, 0.5), true, COALESCE(a, LOOKUP(b, 1, 2, 3)))"
      })
  void formulas(String text) {
    RowValues row =
        new RowValues() {
          @Override
          public String text(int column) {
            return "3";
          }

          @Override
          public BigDecimal number(int column) {
            return BigDecimal.valueOf(3);
          }
        };
    fuzz(
        text.getBytes(UTF_8),
        20 * ROUNDS,
        bytes -> assertThat(Formula.amount(new String(bytes, UTF_8)).value(row)).isNotNull());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Title\nid,parent,Money,,label,x,y\n,,profit,cost,,,\nr,,0,\"1,200.5\",\"a \"\"b\"\"\",1,2\na,r,12%,3,c,3,4\nTotal,,1,2\n",
        "sep=;\n;;EUR;;\nvon;nach;Kosten;Erlös;pin\nr;a;1.200,5 €;3;REQUIRED\na;b;2;(4);\nb;r;1e1;5;\n"
      })
  void delimitedText(String text) {
    fuzz(
        text.getBytes(UTF_8),
        2 * ROUNDS,
        bytes -> solve(Study.builder().links(save("t.csv", bytes)).root("r")));
  }

  @Test
  void geometriesAsText() {
    String text =
        "id;profit;wkt\na;1;MULTICURVE(COMPOUNDCURVE((0 0,0.001 0),(0.001 0,0.001 0.001)))\nb;1;LINESTRING(0 0 1 2,0 0.001 1 2)\n";
    String homes =
        "id;profit;wkt\nh;1;POLYGON((0.0001 0.0001,0.0002 0.0001,0.0002 0.0002,0.0001 0.0001))\ni;2;\\x0104000000010000000101000000"
            + "0".repeat(32)
            + "\n";
    Supplier<StudyBuilder> study =
        () ->
            Study.builder()
                .crs("EPSG:4326")
                .rootAt(0, 0)
                .taps(2)
                .snap(20)
                .connectTo(ConnectTo.WALL);
    Path streets = save("s.csv", text.getBytes(UTF_8));
    fuzz(
        homes.getBytes(UTF_8),
        ROUNDS,
        bytes -> solve(study.get().links(streets).nodes(save("b.csv", bytes))));
    fuzz(text.getBytes(UTF_8), ROUNDS, bytes -> solve(study.get().links(save("s.csv", bytes))));
  }

  @Test
  void openStreetMapAndKml() {
    for (byte[] sample : List.of(SampleMaps.OSM.getBytes(UTF_8), SampleMaps.pbf(false))) {
      fuzz(sample, ROUNDS, bytes -> solve(Study.builder().links(save("t", bytes)).rootAt(0, 0)));
    }
    fuzz(
        SampleMaps.KML.getBytes(UTF_8),
        ROUNDS,
        bytes ->
            solve(
                Study.builder()
                    .links(save("t", bytes))
                    .nodes(folder.resolve("t"))
                    .nodesSheet("Homes")
                    .rootAt(0, 0)));
  }

  @Test
  void openDocumentSheets() {
    String content =
        """
        <c><table name="S"><table-row><table-cell><p>id</p></table-cell><table-cell><p>parent</p></table-cell>
        <table-cell number-columns-spanned="1"><p>profit<s c="2"/></p></table-cell><table-cell><p>cost</p></table-cell></table-row>
        <table-row number-rows-repeated="1"><table-cell><p>r</p></table-cell><table-cell/>
        <table-cell value-type="float" value="1.50" number-columns-repeated="2"><p>1,5 km</p></table-cell></table-row></table></c>
        """;
    fuzz(
        content.getBytes(UTF_8),
        ROUNDS,
        bytes -> solve(Study.builder().links(save("t.ods", Cases.zip("content.xml", bytes)))));
  }
}
