package dev.coppice.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.Launched;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs each {@code sh} block of the tutorial in a shell, through the launcher and the planner's
 * jar. The {@code text} block after it must be in its output, line for line; "..." skips lines.
 */
@DisabledOnOs(OS.WINDOWS)
class TutorialIT {
  private static final Pattern STEP = Pattern.compile("```sh\n([^`]*)```\n\n```text\n([^`]*)```");

  @Test
  void everyCommandPrintsWhatTheTutorialShows(@TempDir Path folder) throws Exception {
    try (Stream<Path> town = Files.list(Path.of("examples/town"))) {
      for (Path file : Stream.concat(town, Stream.of(Path.of("bin/coppice"))).toList()) {
        Files.createDirectories(folder.resolve(file).getParent());
        Files.copy(file, folder.resolve(file), StandardCopyOption.COPY_ATTRIBUTES);
      }
    }
    Files.copy(
        PlannerJarIT.JAR, Files.createDirectory(folder.resolve("target")).resolve("coppice.jar"));

    String tutorial = Files.readString(Path.of("docs/tutorial.md"));
    List<MatchResult> steps = STEP.matcher(tutorial).results().toList();
    assertThat(steps).isNotEmpty().hasSize(tutorial.split("```sh\n", -1).length - 1);
    Map<String, String> environment =
        Map.of(
            "JAVA_HOME", System.getProperty("java.home"), "JAVA_OPTS", "-XX:TieredStopAtLevel=1");
    for (MatchResult step : steps) {
      try (Launched shell =
          new Launched(folder, environment, List.of("sh", "-ec", step.group(1)))) {
        assertThat(shell.awaitExit()).as(shell.output()).isZero();
        assertThat(shell.output().lines())
            .as(step.group(1))
            .containsSubsequence(
                step.group(2).lines().filter(line -> !line.strip().equals("...")).toList());
      }
    }
    assertThat(folder.resolve("report.html")).content().contains("--stage-budget");
    assertThat(folder.resolve("plan.gpkg")).isNotEmptyFile();
  }
}
