package dev.coppice.files.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.coppice.cli.FileReading;
import dev.coppice.network.Objective;
import dev.coppice.network.Pin;
import dev.coppice.network.model.Node;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

final class RouteChoiceTest {
  private static final String ROUTE = "--root s --root-cost 5 --route ";

  private FileReading files;

  @BeforeEach
  void useFolder(@TempDir Path folder) {
    files = new FileReading(folder);
  }

  @Test
  void routesShareATrunkThatShortestPathsMiss() {
    String links = files.table("e.csv", "from,to,cost / s,a,10 / s,b,11 / a,b,2");
    String loads = files.table("n.csv", "node,profit,fee / a,50,1 / b,50,0");
    FileReading.Loaded read =
        files.load(files.with(ROUTE + "--node-cost-formula fee", links, "--nodes", loads));
    assertThat(read.nodes()).extracting(Node::parentId).containsExactly(null, "s", "a");
    assertThat(read.routing().optimal()).isTrue();
    assertThat(read.routing().value()).isCloseTo(100 / 18.0, within(1e-9));
    assertThat(read.dropped().unusedLinks()).isOne();
    files.routeFor(Objective.hurdle("2"), List.of());
    assertThat(
            files
                .load(files.with(ROUTE + "--node-cost-formula fee", links, "--nodes", loads))
                .routing()
                .value())
        .isCloseTo(64, within(1e-9));
  }

  @Test
  void aLinkThatEarnsIsBuiltEvenWhereItClosesALoop() {
    String links = files.table("e.csv", "from,to,cost,profit / s,a,1,9 / a,s,2,9");
    assertThat(files.tree(files.with(ROUTE, links)))
        .hasSize(3)
        .anyMatch(node -> node.startsWith("a~s"));
  }

  @Test
  void pinsThatLeaveNoPlanAreNamed() {
    String links =
        files.table("e.csv", "from,to,cost,pin / s,a,1,forbidden / s,b,1,forbidden / a,b,1,");
    assertThat(
            files.problems(
                files.with(
                    ROUTE,
                    links,
                    "--nodes",
                    files.table("n.csv", "node,pin,profit / b,required,1"))))
        .contains("1 problem", "n.csv, line 2: 'b' is REQUIRED, but every way");
    assertThat(
            files.problems(
                files.with(
                    ROUTE,
                    links,
                    "--nodes",
                    files.table("n.csv", "node,pin,profit / s,forbidden,1"))))
        .contains("the root 's' is FORBIDDEN");
  }

  @Test
  void aLiveNetworkKeepsRoutesThatAreAsGood() {
    String links = files.table("e.csv", "from,to,cost / s,a,1 / s,b,1 / a,c,1 / b,c,1");
    String[] command =
        files.with(ROUTE, links, "--nodes", files.table("n.csv", "node,profit / a,9 / b,9 / c,9"));
    for (String parent : List.of("a", "b")) {
      files.routeFor(
          Objective.MAX_RATIO,
          List.of(node("s", null), node("a", "s"), node("b", "s"), node("c", parent)));
      assertThat(files.tree(command)).contains("c<" + parent + " 9/1");
    }
  }

  @Test
  void theOrderOfRowsAndEndsDecidesNothingAndASecondImportChangesNothing() {
    Random random = new Random(1);
    for (int round = 0; round < 30; round++) {
      List<int[]> links = new ArrayList<>();
      for (int i = 1; i < 30; i++) {
        links.add(
            new int[] {
              i < 12 ? i : random.nextInt(14),
              random.nextInt(Math.min(i, 14)),
              random.nextInt(4),
              random.nextInt(8) / 5 * 3
            });
      }
      files.routeFor(Objective.MAX_RATIO, List.of());
      List<Node> first = shuffled(links, random);
      assertThat(shuffled(links, random)).containsExactlyInAnyOrderElementsOf(first);
      files.routeFor(Objective.MAX_RATIO, first);
      assertThat(shuffled(links, random)).containsExactlyInAnyOrderElementsOf(first);
    }
  }

  private List<Node> shuffled(List<int[]> links, Random random) {
    Collections.shuffle(links, random);
    StringBuilder text = new StringBuilder("from,to,cost,profit");
    for (int[] link : links) {
      int side = random.nextInt(2);
      text.append(" / ")
          .append(link[side])
          .append(',')
          .append(link[1 - side])
          .append(',')
          .append(link[2])
          .append(',')
          .append(link[3]);
    }
    return files.nodes(
        files.with(
            "--root 0 --root 5 --root-cost 9 --route --drop-islands --keep-twins",
            files.table("e.csv", text.toString())));
  }

  private static Node node(String id, String parent) {
    return new Node(id, parent, 0, 1, Pin.NONE, null, null, null);
  }
}
