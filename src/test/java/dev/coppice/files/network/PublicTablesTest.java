package dev.coppice.files.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.coppice.PublicData;
import dev.coppice.cli.FileReading;
import dev.coppice.network.Network;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.model.Node;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

final class PublicTablesTest {
  private FileReading files;

  @BeforeEach
  void useFolder(@TempDir Path folder) {
    files = new FileReading(folder);
  }

  @Test
  void everyPublicTreeReadsWithoutANote() throws IOException {
    for (PublicData.Expected expected : PublicData.expected()) {
      assertThat(files.nodes(expected.tree().toString())).hasSize(expected.nodes());
      assertThat(files.notes()).isEmpty();
    }
  }

  @Test
  void simbenchLinesAndLoadsGiveItsTree() {
    List<Node> read =
        files.nodes(
            path("sources/simbench-lv-rural1/Line.csv"),
            "--nodes",
            path("sources/simbench-lv-rural1/Load.csv"),
            "--root=LV1.101 Bus 4",
            "--root-cost=56",
            "--cost-scale=1000",
            "--profit-scale=1000");
    Map<String, Node> tree =
        files.nodes(path("trees/simbench-lv-rural1.csv")).stream()
            .collect(Collectors.toMap(Node::id, node -> node));
    assertThat(read)
        .hasSize(tree.size())
        .allSatisfy(
            node -> {
              Node expected = tree.get(node.id());
              assertThat(node.parentId()).isEqualTo(expected.parentId());
              assertThat(node.profit()).isEqualTo(expected.profit());
              // The tree file has four places.
              assertThat(node.cost()).isCloseTo(expected.cost(), within(50L));
            });
    assertThat(plan(read))
        .hasSize(8)
        .isEqualTo(plan(files.nodes(path("trees/simbench-lv-rural1.csv"))));
  }

  @Test
  void wmmsEdgesGiveItsTreeAndTheOldRootAsALeaf() {
    List<String> expected = new ArrayList<>(files.tree(path("trees/wmms-broadband.csv")));
    expected.add("1<2 1/10");
    String[] command = {
      path("sources/wmms-broadband/edges.csv"),
      "--root=2",
      "--root-cost=10",
      "--root-profit=1",
      "--cost-column=a",
      "--profit-column=b"
    };
    assertThat(files.tree(command)).containsExactlyInAnyOrderElementsOf(expected);
    assertThat(plan(files.nodes(command)))
        .hasSize(13)
        .isEqualTo(plan(files.nodes(path("trees/wmms-broadband.csv"))));
  }

  private static List<String> plan(List<Node> nodes) {
    Network network = new Network("n");
    network.apply(NetworkEvent.of("n", nodes.stream().map(Node::toChange).toList()));
    return network.plan();
  }

  private static String path(String name) {
    return PublicData.file(name).toString();
  }
}
