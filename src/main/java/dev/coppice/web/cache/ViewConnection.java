package dev.coppice.web.cache;

import dev.coppice.config.Settings;
import dev.coppice.history.DeploymentTopics;
import dev.coppice.network.model.Rules;
import dev.coppice.wire.kafka.Cluster;
import org.jspecify.annotations.Nullable;

/** The views' own clients of Kafka and the registry, made on first use. Thread-safe. */
final class ViewConnection implements AutoCloseable {
  private static final String FETCH_BYTES = Integer.toString(4 << 20);

  private final Settings settings;
  private @Nullable Cluster cluster;
  private @Nullable DeploymentTopics logs;

  ViewConnection(Settings settings) {
    this.settings = settings.withDefault("consumer.fetch.max.bytes", FETCH_BYTES);
  }

  /** For topics that are open already. */
  ViewConnection(DeploymentTopics logs) {
    this(logs.cluster().settings());
    this.cluster = logs.cluster();
    this.logs = logs;
  }

  synchronized DeploymentTopics logs() {
    if (cluster == null) {
      cluster = new Cluster(settings);
    }
    if (logs == null) {
      logs = DeploymentTopics.of(cluster);
    }
    return logs;
  }

  @Override
  public synchronized void close() {
    if (cluster != null) {
      cluster.close();
    }
    cluster = null;
    logs = null;
  }

  /** The rules of the service that these views are part of. */
  Rules rules() {
    return settings.rules();
  }
}
