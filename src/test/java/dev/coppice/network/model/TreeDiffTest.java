package dev.coppice.network.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.network.Change;
import dev.coppice.network.Model;
import dev.coppice.network.Network;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Pin;
import dev.coppice.network.RandomEvents;
import java.util.BitSet;
import java.util.List;
import org.junit.jupiter.api.Test;

class TreeDiffTest {
  @Test
  void theDifferenceGivesTheTreeAndThePlanThatReplacingDoes() {
    int differences = 0;
    for (int seed = 0; seed < 30; seed++) {
      Model model = new Model();
      RandomEvents events = new RandomEvents("n", model, seed, 60, 6, false);
      Network source = new Network("n");
      Network patched = new Network("n");
      Network replaced = new Network("n");
      for (int i = 0; i < 600; i++) {
        NetworkEvent event = events.next();
        model.apply(event);
        source.apply(event);
        if (i % 20 == 0) {
          List<Node> nodes = source.nodes();
          NetworkEvent whole =
              NetworkEvent.of("n", nodes.stream().map(Node::toChange).toList()).replacing();
          List<Change> changes = patched.changesTo(NodeList.of(nodes), 1000);
          differences += changes == null ? 0 : 1;
          assertThat(patched.apply(changes == null ? whole : NetworkEvent.of("n", changes)))
              .usingRecursiveComparison()
              .ignoringFields("historyHash")
              .isEqualTo(replaced.apply(whole));
          assertThat(patched.nodes()).isEqualTo(nodes);
        }
      }
    }
    assertThat(differences).isGreaterThan(300);
  }

  @Test
  void whatChangesCannotSayIsLeftToReplace() {
    Node root = new Node("r", null, 0, 1, Pin.NONE, null, null, null);
    Node plain = new Node("a", "r", 0, 1, Pin.NONE, null, null, null);
    List<Node> before = List.of(root, new Node("a", "r", 0, 1, Pin.NONE, "label", null, null));
    assertThat(TreeDiff.between(before.iterator(), new BitSet(), before, 2)).isEmpty();
    assertThat(TreeDiff.between(before.iterator(), new BitSet(), List.of(root, plain), 2)).isNull();
    assertThat(
            TreeDiff.between(
                before.iterator(),
                new BitSet(),
                List.of(new Node("a", null, 0, 1, Pin.NONE, "label", null, null)),
                2))
        .isNull();
  }
}
