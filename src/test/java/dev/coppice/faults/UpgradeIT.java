package dev.coppice.faults;

import static dev.coppice.network.Change.upsert;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.coppice.Launched;
import dev.coppice.Release;
import dev.coppice.cli.Cli;
import dev.coppice.json.Json;
import dev.coppice.network.Change;
import dev.coppice.network.NetworkEvent;
import dev.coppice.wire.avro.EventCodec;
import dev.coppice.wire.registry.RegistryHttp;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.RegisterExtension;

/** One history that the first release and this one take turns at, each with its own rules. */
@Tag("slow")
@DisabledOnOs(OS.WINDOWS)
class UpgradeIT {
  @RegisterExtension final Rig rig = new Rig();
  private Producer<byte[], byte[]> producer;
  private long records;

  @Test
  void eachRecordKeepsTheRulesThatReadItEvenWithinOneEvent() throws Exception {
    Path release = Release.firstJar();
    rig.startStack();
    producer = rig.own(rig.cluster().newProducer());
    Worker worker = rig.worker("only");
    List<Path> turns = List.of(release, Launched.JAR, release, Launched.JAR);
    for (int turn = 0; turn < turns.size(); turn++) {
      worker.withJar(turns.get(turn)).start().awaitReady();
      if (turn > 0) {
        send("net-" + (turn - 1), decimalPart("net-" + (turn - 1), 2));
      }
      send("net-" + turn, decimalPart("net-" + turn, 1));
      for (int i = 0; i < 3; i++) {
        send(
            null,
            ("{\"networkId\":\"json-" + i + "\",\"producer\":\"app\",\"sequence\":1}")
                .getBytes(UTF_8));
      }
      Verdict.audit(rig.cluster(), records);
      worker.terminate();
    }
    // The release reads a profit of 125.99 as 17, so each event has one part of each reading.
    for (int turn = 0; turn < 3; turn++) {
      JsonNode plan =
          Cli.run(
                  Cli.environment(rig.cluster().settings()),
                  "",
                  "replay",
                  "--network",
                  "net-" + turn,
                  "--format",
                  "json")
              .succeeded()
              .lastJson();
      assertThat(plan.get("profit").asText()).isEqualTo("142.99");
      assertThat(plan.get("rulesVersion").asInt()).isEqualTo(turn % 2 == 0 ? 2 : 1);
    }
    assertThat(Verdict.audit(rig.cluster(), records))
        .containsEntry("recommendations", 6L)
        .containsEntry("rejections", 9L);
  }

  private byte[] decimalPart(String networkId, int part) {
    String schema =
        EventCodec.INSTANCE
            .schema(1)
            .toString()
            .replace(
                "\"profit\",\"type\":[\"null\",\"string\"]",
                "\"profit\",\"type\":[\"null\",{\"type\":\"bytes\",\"logicalType\":\"decimal\",\"precision\":9,\"scale\":2}]");
    int id =
        new RegistryHttp(rig.cluster().settings())
            .call("/subjects/other/versions", Json.line(Map.of("schema", schema)))
            .require("id")
            .get("id")
            .asInt();
    Change change =
        (part == 1 ? upsert("hub").withCost("1") : upsert("lane").withParent("hub").withCost("0"))
            .withProfit("17");
    byte[] avro =
        EventCodec.INSTANCE.encode(
            NetworkEvent.of(networkId).withEventId("e").asPart(part, 2, List.of(change)), 1);
    return ByteBuffer.allocate(5 + avro.length).put((byte) 0).putInt(id).put(avro).array();
  }

  private void send(String key, byte[] value) {
    rig.cluster()
        .await(
            producer.send(
                new ProducerRecord<>(
                    "coppice.events",
                    key == null ? Integer.valueOf(0) : null,
                    key == null ? null : key.getBytes(UTF_8),
                    value)));
    records++;
  }
}
