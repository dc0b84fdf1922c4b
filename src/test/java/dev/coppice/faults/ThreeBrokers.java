package dev.coppice.faults;

import dev.coppice.config.Setting;
import dev.coppice.config.Settings;
import dev.coppice.embedded.RegistryServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.apache.kafka.common.utils.Utils;

/** The fault tests' cluster of three processes, and a registry, left unharmed for benchmarks. */
public final class ThreeBrokers implements AutoCloseable {
  private final Path folder = Files.createTempDirectory("coppice-brokers");
  private final Brokers brokers = new Brokers(folder, 3);
  private final RegistryServer registry = new RegistryServer(folder.resolve("schemas.json"), 0);

  public ThreeBrokers() throws IOException {}

  /** Returns the addresses. */
  public Settings start() throws Exception {
    brokers.startAll();
    return new Settings(Map.of())
        .with(Setting.BOOTSTRAP_SERVERS, brokers.bootstrap())
        .with(Setting.SCHEMA_REGISTRY_URL, registry.url())
        .with(Setting.TOPIC_REPLICATION, brokers.size());
  }

  @Override
  public void close() throws IOException {
    brokers.close();
    registry.close();
    Utils.delete(folder.toFile());
  }
}
