package dev.coppice.cli.service;

import dev.coppice.cli.terminal.CommandFailure;
import dev.coppice.cli.terminal.Logging;
import dev.coppice.config.Setting;
import dev.coppice.config.Settings;
import dev.coppice.embedded.DataFolder;
import dev.coppice.embedded.DiskWatch;
import dev.coppice.embedded.EmbeddedStack;
import dev.coppice.streams.Service;
import dev.coppice.streams.StreamsSettings;
import dev.coppice.web.Access;
import dev.coppice.web.WebServer;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * The parts of a running service. They stop in the reverse of their order, on close or on SIGTERM.
 */
public final class ServiceProcess implements AutoCloseable {
  /**
   * What was started.
   *
   * @param settings pointed at the embedded stack, if there is one
   * @param log where the broker logs, if it is embedded
   */
  public record Running(Settings settings, Service service, String url, @Nullable Path log) {
    /** Returns once events are being processed, or throws what stopped the service. */
    void awaitReady() throws InterruptedException {
      while (!service.isReady()) {
        if (service.failure().isDone()) {
          throw awaitFailure();
        }
        Thread.sleep(20);
      }
    }

    /** Where the embedded stack listens and logs, for people. */
    String addresses() {
      return "Kafka      "
          + settings.get(Setting.BOOTSTRAP_SERVERS)
          + "\nRegistry   "
          + settings.get(Setting.SCHEMA_REGISTRY_URL)
          + "\nLog        "
          + log;
    }

    /** Blocks until the service fails, which it may never do. */
    RuntimeException awaitFailure() {
      return CommandFailure.refused(String.valueOf(service.failure().join().getMessage()));
    }
  }

  private final Deque<AutoCloseable> parts = new ArrayDeque<>();

  ServiceProcess() {
    Runtime.getRuntime().addShutdownHook(new Thread(this::close, "coppice-shutdown"));
  }

  /** Holds the lock throughout, so a signal during the start waits and then stops everything. */
  synchronized Running start(Settings given, boolean embedded) {
    StreamsSettings.of(given);
    Access access = new Access(given);
    Settings settings = given;
    Path log = null;
    if (embedded) {
      DataFolder folder = own(DataFolder.open(Path.of(given.get(Setting.DATA_DIR))));
      own(new DiskWatch(folder));
      log = folder.logFile();
      Logging.forService(given, log);
      settings = own(new EmbeddedStack(folder, given)).settings();
    } else {
      Logging.forService(given, null);
    }
    PrometheusMeterRegistry metrics = newMetrics();
    Service service = own(new Service(settings, metrics));

    return new Running(
        settings, service, own(new WebServer(access, settings, service, metrics)).url(), log);
  }

  static PrometheusMeterRegistry newMetrics() {
    PrometheusMeterRegistry metrics = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    new JvmMemoryMetrics().bindTo(metrics);
    return metrics;
  }

  synchronized <T extends AutoCloseable> T own(T part) {
    parts.push(part);
    return part;
  }

  @Override
  public synchronized void close() {
    while (!parts.isEmpty()) {
      try {
        parts.pop().close();
      } catch (Exception e) {
        LoggerFactory.getLogger(ServiceProcess.class).warn("A part did not stop cleanly.", e);
      }
    }
  }
}
