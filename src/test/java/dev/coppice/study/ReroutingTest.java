package dev.coppice.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.coppice.cli.RandomStudy;
import dev.coppice.network.Change;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Pin;
import dev.coppice.network.Reason;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

final class ReroutingTest {
  private static final RoutedTree SQUARE = Studies.square().read().route(Question.bestRatio());

  private static Rerouted reroute(RoutedTree tree, Change... changes) {
    return tree.whatIfRerouted(NetworkEvent.of("any", changes));
  }

  private static Change forbid(String id) {
    return Change.upsert(id).withPin(Pin.FORBIDDEN);
  }

  @Test
  void aPlanGoesRoundWhatIsForbiddenRemovedOrDear() {
    assertThat(SQUARE.whatIf(NetworkEvent.of("any", forbid("a"))).after().profit()).isEqualTo("0");
    for (Change change :
        List.of(
            forbid("a"),
            forbid("a~c"),
            forbid("a~r"),
            Change.remove("a"),
            Change.remove("c~a"),
            Change.upsert("a").withCost("50"),
            Change.upsert("c").withCost("50"),
            Change.upsert("r~a").withCost("50"))) {
      Rerouted answer = reroute(SQUARE, change);
      assertThat(answer.whatIf().after().cost()).as("%s", change).isEqualTo("20");
      assertThat(answer.whatIf().added()).containsExactly("b");
      assertThat(answer.whatIf().removed()).containsExactly("a");
      assertThat(answer.moved()).containsExactly("c");
    }
    assertThat(SQUARE.plan().cost()).isEqualTo("12");
  }

  @Test
  void newNodesAndNewLinksAreChoices() {
    Rerouted answer =
        reroute(
            SQUARE,
            Change.upsert("d").withParent("r").withCost("0.25"),
            Change.upsert("c").withParent("d").withCost("0.25"));
    assertThat(answer.tree().plan().nodes()).containsExactly("c", "d", "r");
    assertThat(reroute(SQUARE, Change.upsert("c").withParent("r").withCost("9")).moved()).isEmpty();
    assertThat(reroute(answer.tree(), Change.remove("d")).whatIf().after().cost()).isEqualTo("12");
  }

  @Test
  void whatCannotBeDoneIsRejectedWithItsReason() {
    Map.of(
            Reason.UNKNOWN_NODE, List.of(Change.remove("a~b")),
            Reason.INVALID_ID, List.of(Change.upsert("").withParent("a").withCost("1")),
            Reason.UNKNOWN_PARENT,
                List.of(Change.remove("a"), Change.upsert("d").withParent("a").withCost("1")),
            Reason.MISSING_COST, List.of(Change.upsert("d").withParent("a")),
            Reason.NEGATIVE_COST, List.of(Change.upsert("a").withCost("-1")),
            Reason.MALFORMED_AMOUNT, List.of(Change.upsert("a").withProfit("much")),
            Reason.ROOT_WITHOUT_COST, List.of(Change.upsert("r").withCost("0")),
            Reason.CYCLE, List.of(Change.upsert("r").withParent("c")),
            Reason.TOTAL_OUT_OF_RANGE, List.of(Change.upsert("a").withCost("9e12")),
            Reason.PIN_CONFLICT,
                List.of(forbid("a"), forbid("b"), Change.upsert("c").withPin(Pin.REQUIRED)))
        .forEach(
            (reason, changes) ->
                assertThat(
                        SQUARE
                            .whatIfRerouted(NetworkEvent.of("any", changes))
                            .whatIf()
                            .rejection()
                            .reason())
                    .isEqualTo(reason.name()));
    assertThat(
            SQUARE
                .whatIfRerouted(NetworkEvent.of("any").withExpectedVersion(7))
                .whatIf()
                .rejection()
                .reason())
        .isEqualTo("VERSION_CONFLICT");
    assertThat(
            reroute(SQUARE, Change.upsert("a").withLabel("x".repeat(5000)))
                .whatIf()
                .rejection()
                .reason())
        .isEqualTo("INVALID_LABEL");
    assertThat(
            reroute(SQUARE, Change.upsert("a").withPosition(Double.NaN, 0))
                .whatIf()
                .rejection()
                .reason())
        .isEqualTo("INVALID_POSITION");
    assertThat(reroute(SQUARE, forbid("nowhere")).whatIf().rejection().reason())
        .isEqualTo("UNKNOWN_NODE");
    assertThatThrownBy(() -> SQUARE.whatIfRerouted(NetworkEvent.of("any").replacing()))
        .isInstanceOf(StudyException.class);
    RoutedTree shortest = Studies.square().read().route(Question.bestRatio().withShortestPaths());
    assertThatThrownBy(() -> reroute(shortest, forbid("a"))).isInstanceOf(StudyException.class);
  }

  @Test
  void aWholeStreetOfAMapCanBeClosed() throws IOException {
    RoutedTree town = Studies.town().read().route(Question.hurdle("0.001"));
    int detours = 0;
    for (String street :
        town.nodes()
            .filter(node -> node.id().startsWith("tap:b"))
            .map(node -> node.link().featureId())
            .distinct()
            .toList()) {
      Rerouted answer = reroute(town, forbid("street:" + street));
      assertThat(answer.tree().nodes().filter(TreeNode::inPlan).skip(1))
          .noneMatch(node -> street.equals(node.link().featureId()));
      detours += answer.moved().isEmpty() ? 0 : 1;
    }
    assertThat(detours).isPositive();

    StringBuilder map = new StringBuilder();
    reroute(town, Change.upsert("new").withParent("b1").withCost("1"))
        .tree()
        .exportPlan()
        .write(map, Export.Format.GEOJSON);
    assertThat(map).contains("\"new\"");
    StringBuilder report = new StringBuilder();
    reroute(town, forbid("b1")).tree().exportPlan().write(report, Export.Format.HTML);
    assertThat(report).contains("changed by a what-if");
  }

  @Test
  void anAlternativeCountsOtherRoutes() {
    assertThat(SQUARE.explain("a").profitChange()).isEqualTo("-60.000001");
    Alternative other = SQUARE.alternative("a");
    // Round by b the ratio is 3, which 36 gives on a cost of 12.
    assertThat(other.profitChange()).isEqualTo("-24.000001");
    assertThat(other.flipped().whatIf().after().ratio()).isCloseTo(3, within(1e-12));
    assertThat(other.optimal()).isTrue();
    assertThat(SQUARE.alternative("r").profitChange()).isNull();
  }

  @Test
  void reroutingEqualsReadingTheEditedTables() {
    int compared = 0;
    for (int seed = 0; seed < 150; seed++) {
      RandomStudy input = RandomStudy.of(seed);
      Question question = seed % 2 == 0 ? Question.bestRatio() : Question.hurdle("1.5");
      RoutedTree tree = routeOrNull(input, "", question);
      if (tree == null) {
        continue;
      }
      for (TreeNode node :
          tree.nodes()
              .filter(each -> each.node() != null && each.link() != null && each.pin() == Pin.NONE)
              .toList()) {
        Pin pin = node.inPlan() ? Pin.FORBIDDEN : Pin.REQUIRED;
        RoutedTree fresh = routeOrNull(input, node.id() + ",0,0," + pin, question);
        Rerouted answer = reroute(tree, Change.upsert(node.id()).withPin(pin));
        Alternative other = tree.alternative(node.id());
        String what = "seed " + seed + ", node " + node;
        assertThat(answer.tree() == null).as(what).isEqualTo(fresh == null);
        assertThat(other.profitChange() == null).as(what).isEqualTo(fresh == null);
        if (fresh != null) {
          assertThat(answer.tree().bound().value())
              .as(what)
              .isCloseTo(fresh.bound().value(), within(1e-5));
          assertThat(other.flipped().tree().bound().value())
              .as(what)
              .isCloseTo(fresh.bound().value(), within(1e-5));
          BigDecimal change = new BigDecimal(other.profitChange());
          BigDecimal margin = new BigDecimal(node.inPlan() ? "-0.001" : "0.001");
          assertThat(holds(input, node, change.add(margin), question))
              .as(what)
              .isNotEqualTo(node.inPlan());
          if (change.abs().compareTo(margin.abs()) > 0) {
            assertThat(holds(input, node, change.subtract(margin), question))
                .as(what)
                .isEqualTo(node.inPlan());
          }
          compared++;
        }
      }
    }
    assertThat(compared).isGreaterThan(250);
  }

  @Test
  void reroutingIsNeverWorseThanKeepingTheRoutes() {
    for (int seed = 0; seed < 150; seed++) {
      RoutedTree tree = routeOrNull(RandomStudy.of(seed), "", Question.bestRatio());
      if (tree == null) {
        continue;
      }
      Random random = new Random(seed);
      List<TreeNode> nodes = tree.nodes().toList();
      Change change =
          Change.upsert(nodes.get(random.nextInt(nodes.size())).id())
              .withCost("" + (1 + random.nextInt(9)))
              .withProfit("" + random.nextInt(40));
      NetworkEvent event = NetworkEvent.of("any", change);
      assertThat(tree.whatIfRerouted(event).whatIf().after().ratio())
          .as("seed %s", seed)
          .isGreaterThanOrEqualTo(tree.whatIf(event).after().ratio() - 1e-6);
      assertThat(reroute(tree).whatIf().after().ratio())
          .as("seed %s", seed)
          .isCloseTo(tree.plan().ratio(), within(1e-6));
    }
  }

  /** Whether a fresh routing has the node in its plan, once the node earns so much more. */
  private static boolean holds(
      RandomStudy input, TreeNode node, BigDecimal more, Question question) {
    return routeOrNull(input, node.id() + "," + more.toPlainString() + ",0,", question)
        .plan()
        .nodes()
        .contains(node.id());
  }

  /** Null if the pins allow no plan. */
  private static RoutedTree routeOrNull(RandomStudy input, String extraNodeRow, Question question) {
    StudyBuilder builder =
        Study.builder()
            .links(Studies.rows("links", input.links()))
            .nodes(Studies.rows("nodes", input.nodes() + extraNodeRow))
            .nodeCostFormula("fee")
            .rootCost("10")
            .dropIslands(true);
    input.flags().stream()
        .filter(flag -> flag.startsWith("--root="))
        .forEach(flag -> builder.root(flag.substring("--root=".length())));
    try {
      return builder.read().route(question);
    } catch (StudyException e) {
      assertThat(e).hasMessageMatching("(?s).*(REQUIRED|FORBIDDEN).*");
      return null;
    }
  }
}
