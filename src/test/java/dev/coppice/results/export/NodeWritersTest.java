package dev.coppice.results.export;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.coppice.cli.FileReading;
import dev.coppice.network.Pin;
import dev.coppice.network.model.Node;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

final class NodeWritersTest {
  private FileReading files;

  @BeforeEach
  void useFolder(@TempDir Path folder) {
    files = new FileReading(folder);
  }

  private static final List<String> PIECES =
      List.of(
          "'", "'", "=", "-", "@", "#", " ", "\t", "\n", "\r", "\"", ",", ";", "\\", "x", "007",
          "NULL", "NA", "Total", "id", "parent", "```", "sep=", "\0", "\u00a0", "\ufeff", "\ufffd",
          "\ufffe", "\uffff", "\u2028", "🌳");
  private static final List<Node> NODES =
      List.of(
          new Node("r", null, 0, 5_000_000, Pin.NONE, "=1+1", 1.0, 2.0),
          new Node("a", "r", -1_234_000, 1, Pin.REQUIRED, null, 32_500_000.5, 4.0),
          new Node("b", "a", 0, 0, Pin.NONE, null, null, null));
  private static final List<Column> EXTRA =
      List.of(
          Column.flag("inPlan", row -> row < 2),
          Column.number("rate", row -> row == 0 ? "0.10" : null),
          Column.text("note", row -> row == 1 ? "@x" : null));

  @Test
  void csvKeepsFormulasAsTextAndNumbersAsNumbers() throws IOException {
    StringBuilder out = new StringBuilder();
    NodeCsvWriter.write(out, NODES, EXTRA);
    assertThat(out.toString())
        .isEqualTo(
            """
        id,parent,profit,cost,pin,label,x,y,inPlan,rate,note
        r,,0,5,,'=1+1,1.0,2.0,true,0.10,
        a,r,-1.234,0.000001,REQUIRED,,32500000.5,4.0,true,,'@x
        b,a,0,0,,,,,false,,
        """);
    assertThat(files.nodes(files.save("a.csv", out.toString()))).isEqualTo(NODES);
  }

  @Test
  void anyTreeReadsBackTheSame() throws IOException {
    for (int seed = 0; seed < 300; seed++) {
      List<Node> nodes = randomTree(new Random(seed));
      StringBuilder out = new StringBuilder();
      NodeCsvWriter.write(out, nodes, List.of());
      assertThat(files.nodes(files.save("a.csv", out.toString())))
          .as("seed %d", seed)
          .isEqualTo(nodes);
    }
  }

  @Test
  void geoJsonDrawsTheLinkFromEachParent() throws IOException {
    StringBuilder out = new StringBuilder();
    NodeGeoJsonWriter.write(out, NODES, EXTRA);
    ObjectMapper json = new ObjectMapper();
    JsonNode features = json.readTree(out.toString()).get("features");
    assertThat(features.findValues("geometry"))
        .containsExactly(
            json.readTree("{\"type\":\"Point\",\"coordinates\":[1.0,2.0]}"),
            json.readTree("{\"type\":\"LineString\",\"coordinates\":[[1.0,2.0],[32500000.5,4.0]]}"),
            json.nullNode());
    assertThat(features.at("/0/properties"))
        .isEqualTo(
            json.readTree(
                """
        {"id":"r","parent":null,"profit":0,"cost":5,"pin":null,"label":"=1+1",
         "inPlan":true,"rate":0.10,"note":null}
        """));
  }

  private static List<Node> randomTree(Random random) {
    List<Node> nodes = new ArrayList<>();
    for (int tries = random.nextInt(60); tries >= 0; tries--) {
      String id = text(random, 1);
      if (nodes.stream().noneMatch(node -> node.id().equals(id))) {
        nodes.add(
            new Node(
                id,
                nodes.isEmpty() ? null : nodes.get(random.nextInt(nodes.size())).id(),
                random.nextInt(-9999, 9999) * 1000L,
                random.nextInt(1, 9999) * 1000L,
                Pin.NONE,
                random.nextBoolean() ? null : text(random, 0),
                coordinate(random),
                coordinate(random)));
      }
    }
    return nodes;
  }

  private static String text(Random random, int fewestPieces) {
    return random
        .ints(random.nextInt(fewestPieces, 5), 0, PIECES.size())
        .mapToObj(PIECES::get)
        .collect(Collectors.joining());
  }

  private static Double coordinate(Random random) {
    return switch (random.nextInt(4)) {
      case 0 -> null;
      case 1 -> Double.valueOf(random.nextInt(99_999) / 1000.0);
      case 2 -> Double.valueOf(-0.0);
      default -> Double.valueOf(Math.scalb(random.nextGaussian(), random.nextInt(-1000, 1000)));
    };
  }
}
