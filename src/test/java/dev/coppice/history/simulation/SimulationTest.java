package dev.coppice.history.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.MemoryDeployment;
import dev.coppice.config.Settings;
import dev.coppice.embedded.RegistryServer;
import dev.coppice.wire.serde.Serdes;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Runs {@link Simulation}s. {@code -Dcoppice.seed} gives the first seed, and {@code
 * -Dcoppice.seeds} their count.
 */
class SimulationTest {
  private static final long FIRST = Long.getLong("coppice.seed", 0);

  @TempDir Path folder;

  @Test
  void honestHistoryPassesForgeriesAreFoundAndAnswersAreRight() {
    assertThat(run(FIRST, Integer.getInteger("coppice.seeds", 30)).get("recommendations"))
        .isPositive();
  }

  @ParameterizedTest
  @CsvSource({
    "229, a resume after an audit that left out a network",
    "236, a time in a gap of an index",
    "1050, a deletion of outcomes that were all aborted",
    "1056, a deletion of outcomes that were all aborted",
    "1332, a deletion of outcomes that were all aborted",
    "1451, a deletion of outcomes that were all aborted",
    "1474, a deletion of outcomes that were all aborted",
    "1598, a subscription to a network of which nothing remains",
    "1730, a subscription to a network of which nothing remains",
    "206720, an open view of a network whose later versions are all deleted",
    "207158, an open view of a network whose later versions are all deleted",
    "301695, an open view that still holds a deleted recommendation",
    "302507, a deletion in a partition that has never committed",
    "302600, a deletion in a partition that has never committed"
  })
  void andSoOnInRareCorners(long seed, String corner) {
    assertThat(run(seed, 1).get("recommendations")).as(corner).isPositive();
  }

  @Test
  @Tag("slow")
  void andSoOnForHundredsOfSeedsInWhichEverythingHappens() {
    Map<String, Long> seen = run(1000, 300);
    Stream<String> forgeries = Stream.of(Forger.Kind.values()).map(kind -> "forged " + kind);
    Stream<String> others =
        Stream.of(
            "changes of an index",
            "a recommendation of several records",
            "snapshot under load",
            "snapshot with the service stopped",
            "passedOn",
            "trustedParts",
            "trustedOutcomes",
            "uncheckedRecords");
    Stream.concat(forgeries, others)
        .forEach(what -> assertThat(seen.get(what)).as(what).isPositive());
  }

  /** Returns how often each thing happened. */
  private Map<String, Long> run(long first, int seeds) {
    Map<String, Long> seen = new TreeMap<>();
    List<AssertionError> failures = new ArrayList<>();
    try (RegistryServer registry = new RegistryServer(folder.resolve("schemas.json"), 0)) {
      Settings settings = MemoryDeployment.settings(registry);
      Serdes serdes = Serdes.of(settings);
      for (long seed = first; seed < first + seeds; seed++) {
        try (Simulation simulation = new Simulation(seed, settings, serdes, seen)) {
          try {
            simulation.run();
          } catch (RuntimeException | AssertionError e) {
            failures.add(
                new AssertionError("-Dcoppice.seed=" + seed + " after " + simulation.steps(), e));
          }
        }
      }
    }
    System.out.println(
        seeds + " seeds from " + first + ", of which " + failures.size() + " failed: " + seen);
    if (!failures.isEmpty()) {
      failures.stream().skip(1).forEach(failures.get(0)::addSuppressed);
      throw failures.get(0);
    }
    return seen;
  }
}
