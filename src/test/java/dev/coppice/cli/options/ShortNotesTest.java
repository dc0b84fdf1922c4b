package dev.coppice.cli.options;

import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.cli.Cli;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

final class ShortNotesTest {
  @Test
  void aMapTakesOneLineForEachFileAndNoFolder() {
    Path town = Path.of("examples/town").toAbsolutePath();
    List<String> words =
        new ArrayList<>(
            List.of(
                "solve",
                town + "/streets.geojson",
                "--nodes=" + town + "/buildings.geojson",
                "--root-at=9.4997,50.1",
                "--root-cost=500",
                "--route"));
    String notes = Cli.run(words.toArray(String[]::new)).succeeded().err();
    assertThat(notes)
        .doesNotContain(town.toString())
        .startsWith("streets.geojson: 8 features in EPSG:4326; the ids are 'id';");
    words.add("--all-notes");
    String all = Cli.run(words.toArray(String[]::new)).err();
    assertThat(all).contains(town + "/streets.geojson: the ids are 'id'.\n");
    assertThat(notes.lines().count()).isLessThan(all.lines().count() * 2 / 3);
  }

  @Test
  void filesOfOneNameKeepTheirPaths() {
    assertThat(
            ShortNotes.of(
                List.of("a/x.csv: one.", "b/x.csv: two.", "a/x.csv: three."),
                List.of(Path.of("a/x.csv"), Path.of("b/x.csv"))))
        .containsExactly("a/x.csv: one; three.", "b/x.csv: two.");
  }

  @Test
  void onlyNotesOnRowsAreCutAndTheyAreCounted() {
    List<String> notes = new ArrayList<>();
    IntStream.range(2, 22)
        .forEach(line -> notes.add("in/x.csv, line " + line + ": dropped a link."));
    notes.add("Dropped 20 links.");
    assertThat(ShortNotes.of(notes, List.of(Path.of("in/x.csv"))))
        .hasSize(7)
        .startsWith("x.csv, line 2: dropped a link.")
        .endsWith("... and 15 more notes on rows. --all-notes shows them.", "Dropped 20 links.");
  }
}
