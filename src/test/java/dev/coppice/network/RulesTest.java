package dev.coppice.network;

import static dev.coppice.network.Change.upsert;
import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.network.model.Amounts;
import dev.coppice.network.model.Limits;
import dev.coppice.network.model.Node;
import dev.coppice.network.model.Rules;
import dev.coppice.network.model.RulesVersion;
import dev.coppice.solver.Shape;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What the second version of the rules added: any order in a snapshot, and safe retries. */
class RulesTest {
  private static final Change HUB = upsert("hub").withCost("10");
  private final Network network = new Network("n");

  @Test
  void aShuffledSnapshotGivesTheSameTreeAndPlan() {
    for (Shape shape : Shape.values()) {
      List<Change> changes =
          new ArrayList<>(shape.sample(20_000, 1).nodes().stream().map(Node::toChange).toList());
      Network ordered = new Network("n");
      ordered.apply(NetworkEvent.of("n", changes));
      Collections.shuffle(changes, new Random(2));
      assertThat(network.apply(NetworkEvent.of("n", changes).replacing()))
          .isInstanceOf(Recommendation.class);
      assertThat(network.nodes()).isEqualTo(ordered.nodes());
      assertThat(network.plan()).isEqualTo(ordered.plan());
    }
  }

  @Test
  void aWaitingNodeTakesLaterPatches() {
    network.apply(
        NetworkEvent.of(
                "n",
                under("a", "gone"),
                under("b", "a"),
                upsert("a").withProfit("3"),
                HUB,
                upsert("a").withParent("hub"))
            .replacing());
    assertThat(network.nodes())
        .map(node -> node.id() + "<" + node.parentId() + ":" + Amounts.format(node.profit()))
        .containsExactly("hub<null:0", "a<hub:3", "b<a:0");
  }

  @Test
  void aRealOrphanOrCycleIsRejectedByNameAndOrderStillCountsElsewhere() {
    assertRejected(
        NetworkEvent.of("n", under("b", "a"), under("a", "gone"), HUB).replacing(),
        Reason.UNKNOWN_PARENT,
        "'a' names the parent 'gone'");
    assertRejected(
        NetworkEvent.of("n", under("c", "a"), under("a", "b"), under("b", "a"), HUB).replacing(),
        Reason.CYCLE,
        "'a'");
    assertRejected(
        NetworkEvent.of("n", upsert("a").withParent("hub"), HUB).replacing(),
        Reason.MISSING_COST,
        "'a'");
    NetworkEvent backwards = NetworkEvent.of("n", under("a", "hub"), HUB);
    assertRejected(backwards, Reason.UNKNOWN_PARENT, "'hub'");
    assertThat(network.apply(backwards.replacing(), Rules.DEFAULT.under(RulesVersion.V1)))
        .isInstanceOf(Rejection.class);
    assertThat(network.size()).isZero();
  }

  @Test
  void aLateRetryChangesNothing() {
    NetworkEvent first =
        NetworkEvent.of("n", HUB.withProfit("1")).withSequence("app", -1).withExpectedVersion(0);
    network.apply(first);
    network.apply(NetworkEvent.of("n", HUB.withProfit("2")).withSequence("app", 9));
    assertRejected(first, Reason.DUPLICATE, "9 of the producer 'app'");
    assertRejected(NetworkEvent.of("n").withSequence("app", 9), Reason.DUPLICATE, "9");
    assertRejected(
        NetworkEvent.of("n", Change.remove("x")).withSequence("app", 10),
        Reason.UNKNOWN_NODE,
        "'x'");
    assertRejected(
        NetworkEvent.of("n").withSender("app", null), Reason.INVALID_SEQUENCE, "no sequence");
    assertRejected(NetworkEvent.of("n").withSequence("", 1), Reason.INVALID_ID, "producer");
    assertThat(
            ((Recommendation) network.apply(NetworkEvent.of("n").withSequence("app", 10))).profit())
        .isEqualTo("2");
    IntStream.range(1, Limits.PRODUCERS)
        .forEach(p -> network.apply(NetworkEvent.of("n").withSequence("p" + p, 1)));
    assertRejected(
        NetworkEvent.of("n").withSequence("one more", 1), Reason.TOO_MANY_PRODUCERS, "10000");
    assertThat(network.apply(NetworkEvent.of("n").withSequence("app", 11)))
        .isInstanceOf(Recommendation.class);
  }

  private void assertRejected(NetworkEvent event, Reason reason, String words) {
    assertThat(network.apply(event))
        .isInstanceOfSatisfying(
            Rejection.class,
            r ->
                assertThat(r.reason() + " " + r.message())
                    .startsWith(reason.name())
                    .contains(words));
  }

  private static Change under(String id, String parent) {
    return upsert(id).withParent(parent).withCost("1");
  }
}
