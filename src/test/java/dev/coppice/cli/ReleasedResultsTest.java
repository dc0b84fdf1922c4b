package dev.coppice.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Holds the trees and phases of seeded edge lists to those that release 0.2.0 gave. */
final class ReleasedResultsTest {
  private static final Path RECORDED = Path.of("src/test/resources/results/edge-lists-0.2.0.txt");

  private static final List<List<String>> QUESTIONS =
      List.of(
          List.of("--route"),
          List.of("--route", "--hurdle=1.5"),
          List.of("--break-loops"),
          List.of());

  @Test
  void edgeListsGiveTheReleasedTrees(@TempDir Path folder) throws IOException {
    List<String> recorded = Files.readAllLines(RECORDED);
    assertThat(recorded).hasSize(240);
    for (int seed = 0; seed < recorded.size(); seed++) {
      assertThat(result(folder, seed)).isEqualTo(recorded.get(seed));
    }
  }

  /** The seed, and then each node's row of the CSV, unless it is refused. */
  static String result(Path folder, int seed) throws IOException {
    RandomStudy study = RandomStudy.of(seed);
    List<String> words = new ArrayList<>(List.of("phases", "--format=csv"));
    words.add(Files.writeString(folder.resolve("links.csv"), study.links()).toString());
    words.add("--nodes=" + Files.writeString(folder.resolve("nodes.csv"), study.nodes()));
    words.addAll(study.flags());
    words.addAll(QUESTIONS.get(seed % QUESTIONS.size()));
    Cli.Result result = Cli.run(words.toArray(String[]::new));
    return seed
        + ": "
        + (result.status() == 0
            ? result.out().lines().skip(1).collect(Collectors.joining(" "))
            : "refused with status " + result.status());
  }
}
