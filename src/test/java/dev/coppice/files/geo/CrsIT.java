package dev.coppice.files.geo;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.locationtech.jts.geom.Coordinate;

/** Holds the systems of every datum to GDAL, each as a code and as the text of a {@code .prj}. */
@Tag("tools")
final class CrsIT {
  /** National grids, which must not be among the few that are refused or have no known shift. */
  private static final List<String> NATIONAL =
      List.of(
          "2039 2056 2100 2154 2169 2176 2193 3006 3067 3301 3346 3375 3763 3765 3794 3844 5513 5514 5880 6244 9377 23030 23700 25832 27200 27700 28992 29871 29903 31370 31467"
              .split(" ", -1));

  /** At sea there, GDAL takes another of two shifts that are each good to 25 m. */
  private static final String OFF_GHANA = "2137";

  @Test
  void codesAndPrjFilesAgreeWithGdalAndWithEachOther(@TempDir Path folder) throws Exception {
    Path table = folder.resolve("positions.tsv");
    Process gdal =
        new ProcessBuilder(
                System.getProperty("coppice.python", "python3"),
                "src/test/resources/gdal_positions.py",
                folder.toString())
            .redirectErrorStream(true)
            .redirectOutput(table.toFile())
            .start();
    assertThat(gdal.waitFor(5, TimeUnit.MINUTES)).isTrue();
    assertThat(gdal.exitValue()).as(() -> table.toString()).isZero();

    List<String> lines = Files.readAllLines(table);
    List<String> agreeing = new ArrayList<>();
    List<String> refused = new ArrayList<>();
    List<String> wrong = new ArrayList<>();
    for (String line : lines) {
      String[] cells = line.split("\t", -1);
      double[] at = Stream.of(cells).skip(1).limit(4).mapToDouble(Double::parseDouble).toArray();
      try {
        Crs byCode = placed("EPSG:" + cells[0], at);
        Crs byPrj = placed(cells[6], at);
        if (byCode.isAnchored() || byPrj.isAnchored()) {
          double off =
              new LocalPlane(at[2], at[3])
                  .project(byCode.toLonLat(at[0], at[1]))
                  .distance(new Coordinate(0, 0));
          double apart = byCode.metresFrom(byPrj, at[0], at[1]);
          if (apart > 0.05
              || (cells[5].equals("True") && off > (cells[0].equals(OFF_GHANA) ? 25 : 4))) {
            wrong.add(cells[0] + " is " + off + " m from GDAL, and " + apart + " m from its .prj");
          } else if (cells[5].equals("True")) {
            agreeing.add(cells[0]);
          }
        }
      } catch (UnknownCrs e) {
        refused.add(cells[0]);
      }
    }
    System.out.printf(
        "Of %d systems, %d agree with GDAL and %d are refused.%n",
        lines.size(), agreeing.size(), refused.size());
    assertThat(wrong).isEmpty();
    assertThat(agreeing).containsAll(NATIONAL).hasSizeGreaterThan(500);
    assertThat(refused).hasSizeLessThan(lines.size() / 15);
  }

  private static Crs placed(String description, double[] at) throws UnknownCrs {
    Crs crs = Crs.parse(description);
    assertThat(crs.covers(at[0], at[1])).as(description).isTrue();
    return crs.near(crs.toLonLat(at[0], at[1]));
  }
}
