package dev.coppice.cli.service;

import dev.coppice.cli.terminal.Terminal;
import dev.coppice.cli.terminal.TextOutput;
import dev.coppice.client.CoppiceClient;
import dev.coppice.network.Change;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Outcome;
import dev.coppice.network.Recommendation;
import dev.coppice.study.Question;
import dev.coppice.study.RoutedTree;
import dev.coppice.study.Study;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.Objects;

/** The demo's events. What it prints about each is the outcome that the service published. */
final class DemoStory {
  static final String NETWORK = "fibre-town";

  private static final String SAMPLE = NETWORK + ".csv";
  private static final Duration OUTCOME_TIMEOUT = Duration.ofMinutes(2);

  private final Terminal terminal;
  private final CoppiceClient client;

  DemoStory(Terminal terminal, CoppiceClient client) {
    this.terminal = terminal;
    this.client = client;
  }

  static Path copySample(Path folder) throws IOException {
    Path file = folder.resolve(SAMPLE);
    try (InputStream sample =
        Objects.requireNonNull(
            DemoStory.class.getResourceAsStream("/dev/coppice/examples/" + SAMPLE))) {
      Files.copy(sample, file, StandardCopyOption.REPLACE_EXISTING);
    }
    return file;
  }

  void tell(Path scratch) throws IOException {
    RoutedTree town = Study.builder().links(copySample(scratch)).read().route(Question.bestRatio());
    step(
        "A survey of an invented town arrives: an exchange, cabinets, streets and premises.\nProfit is yearly revenue, and cost is the dig.",
        "survey",
        town.toEvent(NETWORK));
    step(
        "The dairy at the end of Mill Lane signs for 9,000 a year.",
        "dairy-signs",
        NetworkEvent.of(NETWORK, Change.upsert("dairy").withProfit("9000")));
    step(
        "A test pit finds rock under Mill Lane. Its first dig now costs 48,000.",
        "rock-found",
        NetworkEvent.of(NETWORK, Change.upsert("mill-lane").withCost("48000")));
    step(
        "Someone mistypes a street.",
        "typo",
        NetworkEvent.of(
            NETWORK,
            Change.upsert("bakery").withParent("mil-lane").withProfit("1200").withCost("300")));
  }

  private void step(String headline, String eventId, NetworkEvent event) {
    Outcome outcome = client.publish(event.withEventId(eventId), OUTCOME_TIMEOUT);
    terminal.print("\n" + headline);
    boolean first = event.replace() && outcome instanceof Recommendation;
    (first ? TextOutput.headline((Recommendation) outcome) : TextOutput.outcome(outcome))
        .lines()
        .forEach(line -> terminal.print("  " + line));
    terminal.out().flush();
  }
}
