package dev.coppice.embedded;

import dev.coppice.config.Setting;
import dev.coppice.config.Settings;
import java.util.Map;

/** The broker and the registry of one data folder. */
public final class EmbeddedStack implements AutoCloseable {
  private static final int MOST_PORT = 65_535;

  private final RegistryServer registry;
  private final Broker broker;
  private final Settings settings;
  private final MarkerRepair repair;

  /** Starts both on the ports in the settings, where 0 means any free port. */
  public EmbeddedStack(DataFolder folder, Settings given) {
    int registryPort =
        Loopback.requireFree(
            Loopback.ADDRESS,
            given.integer(Setting.REGISTRY_PORT, 0, MOST_PORT),
            "--registry-port");
    registry = new RegistryServer(folder.schemas(), registryPort);
    try {
      int kafkaPort =
          Loopback.requireFree(
              Loopback.ADDRESS, given.integer(Setting.KAFKA_PORT, 0, MOST_PORT), "--kafka-port");
      broker = new Broker(folder.kafka(), kafkaPort, Map.of());
      settings =
          given
              .with(Setting.BOOTSTRAP_SERVERS, Loopback.ADDRESS + ':' + kafkaPort)
              .with(Setting.SCHEMA_REGISTRY_URL, registry.url())
              .withDefault("state.dir", folder.state().toString())
              // A start retries several times, for topics and coordinators that are ready a moment
              // later.
              .withDefault("retry.backoff.ms", "20");
    } catch (RuntimeException e) {
      registry.close();
      throw e;
    }
    try {
      repair = new MarkerRepair(settings);
    } catch (RuntimeException e) {
      broker.close();
      registry.close();
      throw e;
    }
  }

  /** The given settings, pointed at this stack. */
  public Settings settings() {
    return settings;
  }

  @Override
  public void close() {
    repair.close();
    broker.close();
    registry.close();
  }
}
