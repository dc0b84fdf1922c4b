package dev.coppice.streams.task;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.Deployment;
import dev.coppice.Fixture;
import dev.coppice.network.Change;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Objective;
import dev.coppice.network.Pin;
import dev.coppice.network.Recommendation;
import dev.coppice.network.model.Node;
import dev.coppice.wire.stores.StoreFormat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A data folder that the first release wrote, which every later one must open. It holds the events
 * of {@code events.jsonl}, and those of the Python example for the networks east and west.
 */
class FormatOneIT {
  private static final Path FIXTURE = Path.of("src/test/resources/format-1");
  private static final HexFormat HEX = HexFormat.of();

  @ParameterizedTest(name = "with its local state: {0}")
  @ValueSource(booleans = {true, false})
  void replaysOpensAndGoesOn(boolean keepLocalState, @TempDir Path data) throws IOException {
    try (Fixture fixture = new Fixture("format-1", data, keepLocalState)) {
      Deployment old = fixture.deployment;
      fixture.assertAuditsAsRecorded();
      assertThat(changelogs(old))
          .containsExactlyInAnyOrderElementsOf(Files.readAllLines(FIXTURE.resolve("stores.txt")));

      Recommendation next =
          old.start()
              .accept(
                  NetworkEvent.of("north", Change.upsert("Mühle/7").withProfit("0"))
                      .withExpectedVersion(3));
      assertThat(next.objective()).isEqualTo(Objective.hurdle("0.12"));
      assertThat(next.nodes()).containsExactly("Mühle/7", "exchange", "farm", "mill-lane");
      assertThat(
              old.accept(NetworkEvent.of("south", Change.upsert("again").withCost("1"))).version())
          .isEqualTo(3);
      // The audit works from the events, so it also shows that the stored hash and staged part were
      // read.
      old.client()
          .send(
              List.of(new NetworkEvent("north", "unfinished", null, null, false, 2, 2, List.of())));
      old.audit();
      old.cli("", "audit", "--checkpoint", FIXTURE.resolve("audit.jsonl").toString()).succeeded();
    }
  }

  @Test
  void storedNodesDecodeToWhatWasSentAndEncodeAsBefore() throws IOException {
    List<Node> nodes = new ArrayList<>();
    for (String line : Files.readAllLines(FIXTURE.resolve("stores.txt"))) {
      String[] fields = line.split(" ", -1);
      if (fields[0].equals(StoreFormat.NODES)) {
        nodes.add(
            StoreFormat.decodeNode(
                new String(HEX.parseHex(fields[2]), UTF_8), HEX.parseHex(fields[3])));
        assertThat(HEX.formatHex(StoreFormat.encode(nodes.get(nodes.size() - 1))))
            .isEqualTo(fields[3]);
      }
    }
    assertThat(nodes)
        .hasSize(11)
        .contains(
            new Node("north/exchange", null, 0, 5_000_000_000L, Pin.NONE, "Exchange", 0.0, 0.0),
            new Node(
                "north/mill-lane", "exchange", 900_000_000, 310_500_000, Pin.NONE, null, 1.5, null),
            new Node("north/Mühle/7", "mill-lane", -2, 0, Pin.NONE, "水車", null, null),
            new Node(
                "north/spur",
                "exchange",
                100_000_000,
                700_000_000,
                Pin.FORBIDDEN,
                null,
                null,
                null));
  }

  private static List<String> changelogs(Deployment deployment) {
    Map<String, byte[]> live = new TreeMap<>();
    for (String store : List.of(StoreFormat.NETWORKS, StoreFormat.NODES, StoreFormat.PARTS)) {
      deployment
          .records("coppice-" + store + "-changelog")
          .forEach(
              r -> live.put(store + " " + r.partition() + " " + HEX.formatHex(r.key()), r.value()));
    }
    return live.entrySet().stream()
        .filter(e -> e.getValue() != null)
        .map(e -> e.getKey() + " " + HEX.formatHex(e.getValue()))
        .toList();
  }
}
