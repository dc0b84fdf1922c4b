package dev.coppice.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.config.SetupException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Map;
import java.util.Properties;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;

/** A real KRaft broker that is its own controller, on loopback. */
public final class Broker implements AutoCloseable {
  private static final String CONTROLLER = "CONTROLLER";

  private final KafkaRaftServer server;

  /**
   * Starts the broker, formatting its folder on first use.
   *
   * @param overrides broker settings that replace the ones here
   */
  public Broker(Path folder, int port, Map<String, String> overrides) {
    String client = "PLAINTEXT://" + Loopback.ADDRESS + ':' + port;
    String controller = Loopback.ADDRESS + ':' + Loopback.freePort();
    Properties config = new Properties();
    config.put("process.roles", "broker,controller");
    config.put("node.id", "1");
    config.put("log.dirs", folder.toString());
    config.put("listeners", client + ',' + CONTROLLER + "://" + controller);
    config.put("advertised.listeners", client);
    config.put("controller.listener.names", CONTROLLER);
    config.put("controller.quorum.voters", "1@" + controller);
    // With no other voter to send batches to, waiting for more only delays each new topic.
    config.put("controller.quorum.append.linger.ms", "0");
    config.put("auto.create.topics.enable", "false");
    config.put("offsets.topic.replication.factor", "1");
    config.put("offsets.topic.num.partitions", "1");
    config.put("offsets.retention.minutes", Integer.toString(Integer.MAX_VALUE));
    config.put("transaction.state.log.replication.factor", "1");
    config.put("transaction.state.log.min.isr", "1");
    config.put("transaction.state.log.num.partitions", "1");
    config.put("share.coordinator.state.topic.replication.factor", "1");
    config.put("share.coordinator.state.topic.min.isr", "1");
    config.put("group.initial.rebalance.delay.ms", "0");
    // After a kill, the broker waits for its own last session to lapse.
    config.put("broker.session.timeout.ms", "3000");
    config.put("broker.heartbeat.interval.ms", "500");
    config.put("log.cleaner.dedupe.buffer.size", Integer.toString(16 << 20));
    config.put("num.network.threads", "2");
    config.put("num.io.threads", "4");
    config.putAll(overrides);
    if (!Files.exists(folder)) {
      format(folder);
    }
    server = new KafkaRaftServer(KafkaConfig.fromProps(config, false), Time.SYSTEM);
    try {
      server.startup();
    } catch (RuntimeException e) {
      close();
      throw new SetupException(
          "The embedded broker did not start ("
              + e.getMessage()
              + "). The log in the data folder has the details.",
          e);
    }
  }

  @Override
  public void close() {
    server.shutdown();
    server.awaitShutdown();
  }

  /** Formats beside the folder and then renames, so that a kill cannot leave it half made. */
  private static void format(Path folder) {
    Path draft = folder.resolveSibling(folder.getFileName() + ".new");
    try {
      Utils.delete(draft.toFile());
      new Formatter()
          .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
          .setNodeId(1)
          .setClusterId(Uuid.randomUuid().toString())
          .addDirectory(draft.toString())
          .setMetadataLogDirectory(draft.toString())
          .setControllerListenerName(CONTROLLER)
          .setReleaseVersion(MetadataVersion.latestProduction())
          .run();
      Files.move(draft, folder, StandardCopyOption.ATOMIC_MOVE);
    } catch (Exception e) {
      throw new SetupException(
          "Cannot prepare "
              + folder
              + " for the broker ("
              + e
              + "). Choose a writable folder with --data-dir.",
          e);
    }
  }
}
