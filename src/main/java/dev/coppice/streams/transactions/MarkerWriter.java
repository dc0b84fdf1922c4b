package dev.coppice.streams.transactions;

import dev.coppice.wire.kafka.Cluster;
import dev.coppice.wire.kafka.KafkaSettings;
import java.io.IOException;
import java.util.List;
import org.apache.kafka.clients.ApiVersions;
import org.apache.kafka.clients.ClientUtils;
import org.apache.kafka.clients.DefaultHostResolver;
import org.apache.kafka.clients.ManualMetadataUpdater;
import org.apache.kafka.clients.NetworkClient;
import org.apache.kafka.clients.NetworkClientUtils;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.metrics.Metrics;
import org.apache.kafka.common.protocol.Errors;
import org.apache.kafka.common.requests.AbstractResponse;
import org.apache.kafka.common.requests.WriteTxnMarkersRequest;
import org.apache.kafka.common.requests.WriteTxnMarkersRequest.TxnMarkerEntry;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.common.utils.internals.LogContext;

/**
 * Sends one transaction marker to a partition's leader. Kafka's admin client sends the same
 * request, but only to abort, so this uses the network client below it.
 */
final class MarkerWriter {
  private static final String CLIENT_ID = "coppice-repair";

  private MarkerWriter() {}

  static void write(Cluster cluster, TxnMarkerEntry marker) {
    TopicPartition log = marker.partitions().get(0);
    Node leader =
        cluster
            .await(cluster.admin().describeTopics(List.of(log.topic())).allTopicNames())
            .values()
            .iterator()
            .next()
            .partitions()
            .get(log.partition())
            .leader();
    AdminClientConfig config = new AdminClientConfig(KafkaSettings.admin(cluster.settings()));
    int patience = (int) KafkaSettings.patienceMillis(cluster.settings());
    try (Metrics metrics = new Metrics();
        NetworkClient client =
            ClientUtils.createNetworkClient(
                config,
                config.getList(AdminClientConfig.BOOTSTRAP_SERVERS_CONFIG),
                CLIENT_ID,
                metrics,
                CLIENT_ID,
                new LogContext(),
                new ApiVersions(),
                Time.SYSTEM,
                1,
                patience,
                null,
                new ManualMetadataUpdater(),
                new DefaultHostResolver(),
                null,
                null)) {
      if (leader == null
          || leader.isEmpty()
          || !NetworkClientUtils.awaitReady(client, leader, Time.SYSTEM, patience)) {
        throw new IOException("the leader of " + log + " is away");
      }
      AbstractResponse answer =
          NetworkClientUtils.sendAndReceive(
                  client,
                  client.newClientRequest(
                      leader.idString(),
                      new WriteTxnMarkersRequest.Builder(List.of(marker)),
                      Time.SYSTEM.milliseconds(),
                      true),
                  Time.SYSTEM)
              .responseBody();
      for (Errors error : answer.errorCounts().keySet()) {
        error.maybeThrow();
      }
    } catch (IOException | KafkaException e) {
      throw cluster.outage(e);
    }
  }
}
