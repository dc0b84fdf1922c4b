package dev.coppice.network.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.network.Pin;
import dev.coppice.solver.Sample;
import dev.coppice.solver.Shape;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class NodeListTest {
  @Test
  void givesBackEveryFieldOfItsNodes() {
    List<Node> nodes =
        List.of(
            new Node("ab", null, -1, 2, Pin.NONE, null, null, null),
            new Node("a", "ab", 3, 4, Pin.REQUIRED, "Mill", -0.0, null),
            new Node("b🌳", "a", 5, 0, Pin.FORBIDDEN, null, 1.5, 2.5));
    NodeList list = NodeList.of(nodes);
    assertThat(list).isEqualTo(nodes);
    assertThat(Stream.of("ab", "a", "b🌳", "b", "aba", "").map(list::numberOf))
        .containsExactly(0, 1, 2, -1, -1, -1);
  }

  @Test
  void findsEachOfManyIds() {
    Sample sample = Shape.RANDOM.sample(20_000, 1);
    NodeList list = NodeList.of(sample.nodes());
    assertThat(list.parents()).isEqualTo(sample.parent);
    assertThat(IntStream.range(0, list.size()).filter(v -> list.numberOf(Sample.id(v)) != v))
        .isEmpty();
  }
}
