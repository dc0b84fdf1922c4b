package dev.coppice.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.coppice.bridge.tree.RootChoice;
import dev.coppice.bridge.tree.Row;
import dev.coppice.json.Json;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Pin;
import dev.coppice.network.model.Amounts;
import dev.coppice.network.model.Node;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Records that Debezium wrote for ordinary work on the tables of {@code cases/tables.sql}. */
class CapturedFeedsTest {
  private static List<JsonNode> records(String name) throws IOException {
    try (InputStream in =
        new GZIPInputStream(
            Files.newInputStream(
                Path.of("src/test/resources/debezium/cases", name + ".jsonl.gz")))) {
      List<JsonNode> records = new ArrayList<>();
      for (String line : new String(in.readAllBytes(), UTF_8).lines().toList()) {
        records.add(Json.MAPPER.readTree(line));
      }
      return records;
    }
  }

  private static SimulatedBridge send(SimulatedBridge bridge, List<JsonNode> records) {
    for (JsonNode record : records) {
      JsonNode key = record.get("key");
      bridge.send(
          key.isNull() ? null : key.isTextual() ? key.asText() : key.toString(),
          record.get("value").isNull() ? null : record.get("value").toString());
    }
    return bridge.settle();
  }

  /** The first records, a restart, and the rest. What is wrong must outlast another restart. */
  private static SimulatedBridge play(String name, int first, String... flags) throws IOException {
    List<JsonNode> records = records(name);
    SimulatedBridge bridge = send(new SimulatedBridge(flags), records.subList(0, first)).restart();
    String drift = send(bridge, records.subList(first, records.size())).drift();
    assertThat(bridge.restart().settle().drift().isEmpty()).isEqualTo(drift.isEmpty());
    return bridge;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          gen   | 3 | gen   | farm=720/99000 hub=0/5500 lane=7200/11000 | lacks the column 'profit'
          gen2  | 3 | gen2  | house=720/9 hub=0/50 lane=7200/100        | generated column
          gis2  | 2 | gis2  | a=500/10 hub=0/100                        | --ignore-column x
          pk    | 3 | pk    | a=500/10 b=900/10 hub=0/100               | key was 'id', and is now 'node_id'
          pk2   | 3 | pk2   | a=500/10 b=900/10 hub=0/100               | is now 'network', 'id'
          drop  | 3 | drop  | a=500/10 b=900/10 hub=0/100               | TABLE_REMADE
          ogr-overwrite | 4 | ogr | a=500/10 b=400/10 hub=0/100 old=900/10 | TABLE_REMADE
          rate  | 3 | rate  | ~~ | --cost-formula 'length_m * unit_cost'
          rate  | 3 | rate  | ~~ | --where in_service
          rate2 | 3 | rate2 | ~~ | looks like a rate
          cloudevents | 1 | ce | ~~ | It is a CloudEvent
          """)
  void holdsTheLastTrueVersionAndSaysWhy(
      String name, int first, String network, String nodes, String cause) throws IOException {
    SimulatedBridge bridge = play(name, first);
    assertThat(bridge.drift()).contains(cause);
    assertThat(bridge.describe(network)).isEqualTo(nodes);

    SimulatedBridge late = send(new SimulatedBridge(), records(name));
    assertThat(late.drift()).contains(cause);
    assertThat(late.versions).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          alter | 3 | alter | a=501/10 b=900/10 hub=0/100 |
          defer | 3 | defer | 2=0/100 3=500/10 4=900/10   |
          char  | 2 | char  | a=500/10 hub=0/100          |
          zero  | 6 | self  | 5=0/100 6=9/1               |
          zero  | 6 | zero2 | 3=0/100 4=50/1              | --no-parent 0
          gis2  | 2 | gis2  | a=501/10 hub=0/100          | --ignore-column x --ignore-column y
          gen   | 3 | gen   | farm=720/99000 hub=0/5500 lane=7560/11000 | --profit-formula homes*360 --cost-formula length*110
          rate  | 3 | rate  | a=500/1100 hub=0/3500       | --cost-formula length_m*unit_cost --where in_service
          rate  | 3 | rate  | a=500/10 b=900/10 hub=0/100 | --cost-column length_m --ignore-column in_service
          toast-wide | 3 | wide | house=900/1 hub=0/100 lane=0/11 |
          partition-truncate | 4 | west | a=50/1 hub=0/100 |
          partition-truncate | 4 | east | ~~ |
          schemaless-numeric-id | 3 | oid | 1=0/100 2=500/10 3=900/10 |
          """)
  void followsTheTable(String name, int first, String network, String nodes, String flags)
      throws IOException {
    String[] words = flags == null ? new String[0] : flags.split(" ", -1);
    for (SimulatedBridge bridge :
        List.of(play(name, first, words), send(new SimulatedBridge(words), records(name)))) {
      assertThat(bridge.drift()).isEmpty();
      assertThat(bridge.describe(network)).isEqualTo(nodes);
    }
  }

  @Test
  void aNewSnapshotSweepsOutWhatItLacks() throws IOException {
    int streamed = records("resnapshot").size() - 5;
    for (int first : new int[] {0, 5, streamed, streamed + 2}) {
      SimulatedBridge bridge = play("resnapshot", first);
      assertThat(bridge.drift()).isEmpty();
      assertThat(bridge.describe("north")).isEqualTo("h1=7002/1 hub=0/5002 lane2=0/311.5");
    }
    assertThat(send(new SimulatedBridge(), records("resnapshot").subList(0, streamed + 2)).drift())
        .contains("UNFINISHED_SNAPSHOT");
  }

  @Test
  void notesSayWhatIsReadAndWhatIsNot() throws IOException {
    assertThat(play("alter", 3).notes)
        .anyMatch(
            note ->
                note.contains("the cost stays 'length'") && note.contains("--cost-column cost"));
    assertThat(play("gen2", 3).notes).anyMatch(note -> note.contains("not using 'n'"));
    assertThat(play("num", 5).notes)
        .anyMatch(note -> note.contains("NaN") && note.contains("decimal.handling.mode=string"));
    assertThat(send(new SimulatedBridge(), records("schemaless-numeric-id").subList(0, 3)).drift())
        .contains("UNKNOWN_SCALE", "'id'");
  }

  @Test
  void keepsLabelsPointsAndBareKeys() throws IOException {
    assertThat(play("toast-wide", 3).nodes("wide"))
        .anyMatch(node -> node.label() != null && node.label().length() == 800);
    assertThat(play("gis2", 2, "--ignore-column", "x", "--ignore-column", "y").nodes("gis2"))
        .map(node -> node.x() + " " + node.y())
        .containsExactly("8.0 50.0", "8.1 50.0");
    assertThat(play("string-keys", 13).nodes("sk")).hasSize(13);
  }

  @Test
  void anUnreadableRecordHoldsOnlyItsRowsNetwork() {
    SimulatedBridge bridge = new SimulatedBridge();
    bridge
        .send("n", plain("n", "hub", null, 0))
        .send("a", plain("n", "a", "hub", 1))
        .send("b", plain("n", "b", "a", 2))
        .send("s", plain("s", "hub", null, 0))
        .settle();
    bridge
        .send("a", "junk")
        .send("b", plain("n", "b", "a", 3))
        .send("s", plain("s", "hub", null, 4))
        .settle()
        .restart()
        .settle();
    assertThat(bridge.drift()).contains("UNREADABLE", "network 'n'");
    assertThat(bridge.versions.get("n")).hasSize(1);
    assertThat(bridge.describe("s")).isEqualTo("hub=4/1");
    assertThat(bridge.send("a", null).settle().drift()).isEmpty();
    assertThat(bridge.describe("n")).isEqualTo("hub=0/1");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"--profit-column=profit", "--profit-formula=profit*1", "--where=profit>=0"})
  void anAmountThatIsNoNumberHoldsItsNetwork(String flag) {
    SimulatedBridge bridge = new SimulatedBridge(flag);
    String lane = plain("n", "a", "hub", 7);
    bridge
        .send("hub", plain("n", "hub", null, 0))
        .send("a", lane)
        .send("b", plain("n", "b", "a", 2))
        .settle();
    for (String amount : List.of("'NAN'", "'POSITIVE_INFINITY'", "'n/a'")) {
      assertThat(bridge.send("a", lane.replace("7", amount)).settle().drift())
          .contains("UNREADABLE", "'profit'", amount);
    }
    assertThat(bridge.send("a", lane.replace("7", "8")).settle().drift()).isEmpty();
    assertThat(bridge.versions.get("n"))
        .containsExactly("a=7/1 b=2/1 hub=0/1", "a=8/1 b=2/1 hub=0/1");
  }

  @Test
  void aSnapshotThatLacksAPartitionNamesIt() throws IOException {
    List<JsonNode> snapshot = records("partition-truncate").subList(0, 4);
    SimulatedBridge bridge = send(new SimulatedBridge(), snapshot);
    assertThat(bridge.notes).noneMatch(note -> note.contains("TRUNCATE"));
    for (JsonNode record : snapshot) {
      if (record.get("value").findValue("after").path("network").asText().equals("west")) {
        ObjectNode payload = (ObjectNode) record.get("value").findParent("op");
        payload.put("ts_ns", payload.required("ts_ns").asLong() + 60_000_000_000L);
        payload.withObjectProperty("source").put("txId", 1);
        bridge.send(record.get("key").toString(), record.get("value").toString());
      }
    }
    assertThat(bridge.settle().notes)
        .filteredOn(note -> note.contains("TRUNCATE"))
        .singleElement()
        .asString()
        .contains("p_nodes_east");
  }

  @Test
  void aQuestionComesAndGoesWithTheRows() {
    SimulatedBridge bridge = new SimulatedBridge();
    bridge.send("hub", plain("n", "hub", null, 0)).settle();
    String row = plain("n", "a", "hub", 1).replace("}", ", 'in_service': false}");
    assertThat(bridge.send("a", row).settle().drift()).contains("QUESTION", "--where");
    assertThat(bridge.describe("n")).isEqualTo("hub=0/1");
    assertThat(bridge.send("a", row.replace("false", "true")).settle().drift()).isEmpty();
    assertThat(bridge.describe("n")).isEqualTo("a=1/1 hub=0/1");
  }

  @Test
  void aRecordWithoutAKeyCountsOnlyWhereItHasAnOrder() {
    String move =
        "{'op': 'u', 'before': "
            + plain("n", "a", null, 1)
            + ", 'after': "
            + plain("s", "a", null, 1)
            + "}";
    SimulatedBridge ordered = new SimulatedBridge();
    ordered.isOrdered = true;
    ordered.send(null, plain("n", "a", null, 1)).settle().send(null, move).settle();
    assertThat(ordered.versions)
        .isEqualTo(Map.of("n", List.of("a=1/1", ""), "s", List.of("a=1/1")));
    assertThat(new SimulatedBridge().send(null, move).settle().restart().drift())
        .contains("NO_KEY", "primary key");
  }

  @Test
  void rowsThatTheLastReleaseStoredCarryOn() throws IOException {
    SimulatedBridge bridge =
        released(
            "wide",
            "{\"id\":\"%s\"}",
            node("hub", null, null),
            node("lane", "hub", "Mill Lane"),
            node("house", "lane", null));
    send(bridge, records("toast-wide").subList(3, 4)).restart().settle();
    assertThat(bridge.describe("wide")).isEqualTo("house=0/1 hub=0/1 lane=0/11");
    assertThat(bridge.nodes("wide")).map(Node::label).contains("Mill Lane");

    bridge = released("gen", "{\"id\":\"%s\"}", node("hub", null, null), node("lane", "hub", null));
    bridge.earliestColumns =
        List.of("id", "parent", "network", "homes", "length", "profit", "cost", "label");
    assertThat(send(bridge, records("gen").subList(3, 4)).drift())
        .contains("lacks the column 'profit'");
    assertThat(bridge.versions.get("gen")).hasSize(1);

    bridge = released("pk2", "{\"id\":\"%s\"}", node("hub", null, null), node("b", "hub", null));
    assertThat(send(bridge, records("pk2").subList(4, 6)).drift()).contains("KEY_CHANGED");
    assertThat(
            send(
                    released(
                            "char",
                            "{\"id\":\"%s\"}",
                            node("hub     ", null, null),
                            node("gone", "hub     ", null))
                        .settle(),
                    records("char"))
                .versions
                .get("char"))
        .containsExactly("gone=0/1 hub     =0/1", "gone=0/1 hub=0/1", "a=500/10 hub=0/100");

    bridge =
        released(
            "n", "%s", node("hub", null, null), node("1E+1", "hub", null), node("b", "hub", null));
    bridge.accept(SimulatedBridge.oldDelete("b"));
    assertThat(bridge.send("1E1", null).settle().describe("n")).isEqualTo("hub=0/1");

    // The key changed before the upgrade.
    bridge = released("n", "{\"id\":\"%s\"}", node("hub", null, null));
    bridge.accept(
        BridgeFormat.row(new Row("{\"fid\":1}", "n", node("a", "hub", null), null, 0, 2)));
    assertThat(bridge.settle().restart().settle().drift()).contains("KEY_CHANGED");
  }

  /** A bridge that finds these rows as 0.2.0 stored them, and their network up to date. */
  private static SimulatedBridge released(String networkId, String keyFormat, Node... nodes) {
    SimulatedBridge bridge = new SimulatedBridge();
    bridge.apply(NetworkEvent.of(networkId, Node.toChanges(List.of(nodes))));
    bridge.store.put(
        "n" + networkId,
        BridgeFormat.network(
            new NetworkSync.Saved(networkId, 1, null, false, new RootChoice(nodes[0].id(), null))));
    for (int i = 0; i < nodes.length; i++) {
      String key = keyFormat.replace("%s", nodes[i].id());
      bridge.store.put("r" + key, BridgeFormat.row(new Row(key, networkId, nodes[i], null, i, 1)));
    }
    return bridge.restart();
  }

  private static Node node(String id, String parentId, String label) {
    return new Node(id, parentId, 0, Amounts.ONE, Pin.NONE, label, null, null);
  }

  private static String plain(String network, String id, String parent, int profit) {
    return "{'id': '%s', 'parent': %s, 'network': '%s', 'profit': %d, 'cost': 1}"
        .formatted(id, parent == null ? null : "'" + parent + "'", network, profit);
  }
}
