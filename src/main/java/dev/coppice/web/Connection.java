package dev.coppice.web;

import dev.coppice.audit.Logs;
import dev.coppice.wire.Cluster;
import dev.coppice.wire.Settings;
import org.jspecify.annotations.Nullable;

/** The views' own clients of Kafka and the registry, made on first use. Thread-safe. */
final class Connection implements AutoCloseable {
  private static final String FETCH_BYTES = Integer.toString(4 << 20);

  private final Settings settings;
  private @Nullable Cluster cluster;
  private @Nullable Logs logs;

  Connection(Settings settings) {
    this.settings = settings.withDefault("consumer.fetch.max.bytes", FETCH_BYTES);
  }

  synchronized Logs logs() {
    if (cluster == null) {
      cluster = new Cluster(settings);
    }
    if (logs == null) {
      logs = Logs.of(cluster);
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
}
