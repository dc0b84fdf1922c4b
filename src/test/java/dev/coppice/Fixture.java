package dev.coppice;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.coppice.bridge.Bridge;
import dev.coppice.cli.Cli;
import dev.coppice.cli.options.FeedFlags;
import dev.coppice.config.Settings;
import dev.coppice.embedded.DataFolder;
import dev.coppice.embedded.EmbeddedStack;
import dev.coppice.json.Json;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** A data folder that a release wrote, opened with its own broker and registry. */
public final class Fixture implements AutoCloseable {
  /** The topic that a fixture's bridge reads. */
  static final String TABLE = "db.public.nodes";

  /** The network that it keeps. */
  public static final String BRIDGED = "table";

  public static final String STREETS = "db.public.streets";
  static final String BUILDINGS = "db.public.buildings";
  public static final String ROUTED = "streets";

  public final Deployment deployment;
  private final Path source;
  private final DataFolder folder;
  private final EmbeddedStack stack;

  /** Unpacks the named fixture into {@code data}. No service is started. */
  public Fixture(String name, Path data, boolean keepLocalState) throws IOException {
    source = Path.of("src/test/resources", name);
    try (ZipInputStream zip = new ZipInputStream(Files.newInputStream(file("data.zip")))) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        Path path = data.resolve(entry.getName());
        Files.createDirectories(entry.isDirectory() ? path : path.getParent());
        if (!entry.isDirectory()) {
          Files.copy(zip, path);
        }
      }
    }
    if (!keepLocalState) {
      Utils.delete(data.resolve("state").toFile());
    }
    folder = DataFolder.open(data);
    stack =
        new EmbeddedStack(folder, new Settings(Map.of("kafka.port", "0", "registry.port", "0")));
    deployment = new Deployment(stack.settings());
  }

  public Path file(String name) {
    return source.resolve(name);
  }

  public List<JsonNode> recordedAudit() throws IOException {
    return new Cli.Result(0, Files.readString(file("audit.jsonl")), "").json();
  }

  /** Every hash and count of the release's own audit must come out again. */
  public void assertAuditsAsRecorded() throws IOException {
    List<JsonNode> recorded = recordedAudit();
    List<JsonNode> audited = deployment.cli("", "audit", "--format", "json").succeeded().json();
    for (JsonNode line : recorded) {
      assertThat(audited)
          .as("%s", line)
          .anyMatch(
              now ->
                  // The text for --resume grows with each release. Other tests resume from it.
                  line.properties().stream()
                      .filter(field -> !field.getKey().equals("resume"))
                      .allMatch(field -> field.getValue().equals(now.get(field.getKey()))));
    }
    assertThat(audited.stream().filter(line -> line.has("historyHash")))
        .hasSize(recorded.get(recorded.size() - 1).get("networks").asInt());
  }

  /** From flags, as the name of its stored state depends on what they become. */
  public static Bridge bridge(Deployment deployment) {
    return new Bridge(
        deployment.settings,
        TABLE,
        CommandLine.populateCommand(new FeedFlags(), "--network", BRIDGED).options(),
        new SimpleMeterRegistry(),
        note -> {});
  }

  /** A bridge for live streets, which keeps the network {@link #ROUTED}. */
  public static Bridge streetBridge(Deployment deployment) {
    String flags =
        "--nodes-topic " + BUILDINGS + " --network " + ROUTED + " --route --root r --root-cost 100";
    return new Bridge(
        deployment.settings,
        STREETS,
        null,
        CommandLine.populateCommand(new FeedFlags(), flags.split(" ", -1)).feedOptions(),
        new SimpleMeterRegistry(),
        note -> {});
  }

  /** A null row deletes its key. Single quotes stand for double ones. */
  public static void send(Deployment deployment, String topic, String key, @Nullable String row) {
    deployment.produce(
        new ProducerRecord<>(
            topic,
            key.getBytes(UTF_8),
            row == null ? null : row.replace('\'', '"').getBytes(UTF_8)));
  }

  public static void sendRow(
      Deployment deployment, String id, @Nullable String parent, int profit, int cost) {
    sendToTable(
        deployment,
        id,
        Json.MAPPER
            .createObjectNode()
            .put("id", id)
            .put("parent", parent)
            .put("profit", profit)
            .put("cost", cost)
            .toString());
  }

  public static void sendToTable(Deployment deployment, String id, @Nullable String value) {
    deployment.produce(
        new ProducerRecord<>(
            TABLE,
            Json.line(Map.of("id", id)).getBytes(UTF_8),
            value == null ? null : value.getBytes(UTF_8)));
  }

  @Override
  public void close() {
    deployment.close();
    stack.close();
    folder.close();
  }
}
