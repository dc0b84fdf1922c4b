package dev.coppice.network;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class PrefetchTest {
  @Test
  void readingAheadChangesNoOutcomeWhateverItNames() {
    Model model = new Model();
    RandomEvents events = new RandomEvents("n", model, 1, 300, 6, true);
    Network plain = new Network("n");
    Network ahead = new Network("n");
    List<String> named = new ArrayList<>(List.of("", "never"));
    for (int i = 0; i < 1500; i++) {
      NetworkEvent event = events.next();
      model.apply(event);
      event.changes().forEach(change -> named.add(change.nodeId()));
      ahead.prefetch(named.subList(Math.max(0, named.size() - 200), named.size()));
      assertThat(ahead.apply(event)).usingRecursiveComparison().isEqualTo(plain.apply(event));
    }
    assertThat(plain.version()).isGreaterThan(100);
  }
}
