package dev.coppice.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.embedded.Broker;
import dev.coppice.embedded.Loopback;
import dev.coppice.network.model.Limits;
import dev.coppice.wire.kafka.Cluster;
import dev.coppice.wire.kafka.DeploymentLayout;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.TopicPartitionInfo;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.server.policy.CreateTopicPolicy;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Where the service's topics come to lie, and what it records about them. */
@Tag("slow")
@DisabledOnOs(OS.WINDOWS)
class TopicSetupIT {
  @RegisterExtension final Rig rig = new Rig();

  @Test
  void allThatATaskWritesLiesOnTheBrokersOfItsEvents() throws Exception {
    rig.startBrokers(3);
    rig.worker("only").with("topic.replication", 2).start().awaitReady();
    Cluster cluster = rig.cluster();
    Set<String> names = new HashSet<>(cluster.await(cluster.admin().listTopics().names()));
    names.remove(cluster.topics().layout());
    Collection<TopicDescription> topics =
        cluster.await(cluster.admin().describeTopics(names).allTopicNames()).values();

    assertThat(names).contains("coppice.events", "coppice.plans", "coppice-nodes-changelog");
    assertThat(
            topics.stream()
                .map(
                    topic -> topic.partitions().stream().map(TopicPartitionInfo::replicas).toList())
                .distinct())
        .hasSize(1);
    assertThat(cluster.topicConfig("coppice-parts-changelog"))
        .containsEntry("cleanup.policy", "compact")
        .containsEntry("max.message.bytes", Integer.toString(2 * Limits.RECORD_BYTES));
  }

  @Test
  void brokersThatPlaceAllTopicsThemselvesAreLeftToIt() throws Exception {
    startBroker(NoPlacing.class);
    Worker worker = rig.plainWorker("only").start().awaitReady();
    assertThat(worker.process().output())
        .contains("The brokers choose where", "places its replicas");
    Load load = rig.startLoad();
    load.awaitProgress();
    Verdict.on(rig.cluster(), load);
  }

  @Test
  void aLayoutThatIsMadeAgainDoesNotTurnChunksOn() throws Exception {
    rig.startStack();
    Cluster cluster = rig.cluster();
    Worker worker = rig.worker("only").start().awaitReady();
    assertThat(DeploymentLayout.of(cluster).chunks()).isTrue();
    worker.terminate();
    cluster.await(cluster.admin().deleteTopics(List.of(cluster.topics().layout())).all());

    worker.start().awaitReady();
    assertThat(DeploymentLayout.read(cluster))
        .contains(new DeploymentLayout(Rig.PARTITIONS, "coppice", false));
  }

  @Test
  void aTopicPolicyIsNamedAsSuch() throws Exception {
    startBroker(NothingForEver.class);
    Worker worker = rig.worker("only").start();
    assertThat(worker.process().awaitExit()).isEqualTo(1);
    assertThat(worker.process().output())
        .contains("topic policy refuses the topic coppice.events", "a week at most");
  }

  private void startBroker(Class<? extends Policy> policy) {
    int port = Loopback.freePort();
    rig.own(
        new Broker(
            rig.folder().resolve("kafka"),
            port,
            Map.of("create.topic.policy.class.name", policy.getName())));
    rig.connect(Loopback.ADDRESS + ':' + port, rig.startRegistry(), Map.of());
  }

  /** Each is public, since the broker creates it by name. */
  public abstract static class Policy implements CreateTopicPolicy {
    @Override
    public void configure(Map<String, ?> config) {}

    @Override
    public void close() {}
  }

  public static final class NothingForEver extends Policy {
    @Override
    public void validate(RequestMetadata request) {
      if ("-1".equals(request.configs().get("retention.ms"))) {
        throw new PolicyViolationException("a week at most");
      }
    }
  }

  public static final class NoPlacing extends Policy {
    @Override
    public void validate(RequestMetadata request) {
      if (request.replicasAssignments() != null) {
        throw new PolicyViolationException("the cluster places its replicas");
      }
    }
  }
}
