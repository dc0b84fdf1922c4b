package dev.coppice;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.coppice.cli.Cli;
import dev.coppice.config.Settings;
import dev.coppice.embedded.DataFolder;
import dev.coppice.embedded.EmbeddedStack;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.apache.kafka.common.utils.Utils;

/** A data folder that a release wrote, opened with its own broker and registry. */
public final class Fixture implements AutoCloseable {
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

  /** Every hash and count of the release's own audit must come out again. */
  public void assertAuditsAsRecorded() throws IOException {
    List<JsonNode> recorded = new Cli.Result(0, Files.readString(file("audit.jsonl")), "").json();
    List<JsonNode> audited = deployment.cli("", "audit", "--format", "json").succeeded().json();
    for (JsonNode line : recorded) {
      assertThat(audited)
          .as("%s", line)
          .anyMatch(
              now ->
                  line.properties().stream()
                      .allMatch(field -> field.getValue().equals(now.get(field.getKey()))));
    }
    assertThat(audited.stream().filter(line -> line.has("historyHash")))
        .hasSize(recorded.get(recorded.size() - 1).get("networks").asInt());
  }

  @Override
  public void close() {
    deployment.close();
    stack.close();
    folder.close();
  }
}
