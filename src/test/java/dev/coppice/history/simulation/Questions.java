package dev.coppice.history.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.MemoryDeployment;
import dev.coppice.client.Subscription;
import dev.coppice.client.Subscriptions;
import dev.coppice.config.Topics;
import dev.coppice.history.Diverged;
import dev.coppice.history.Divergence;
import dev.coppice.history.NetworkReplay;
import dev.coppice.history.Progress;
import dev.coppice.network.Network;
import dev.coppice.network.Recommendation;
import dev.coppice.network.model.Node;
import dev.coppice.web.cache.MemoryViews;
import dev.coppice.web.cache.VersionView;
import dev.coppice.web.http.HttpProblem;
import dev.coppice.wire.Outage;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;

/**
 * Asks as commands, views and subscribers do. Each answer must be the model's, or a refusal with a
 * true reason.
 */
final class Questions implements AutoCloseable {
  private final MemoryDeployment deployment;
  private final Traffic traffic;
  private final Truth truth;
  private final SplittableRandom random;
  private final MemoryViews views;

  Questions(MemoryDeployment deployment, Traffic traffic, Truth truth, SplittableRandom random) {
    this.deployment = deployment;
    this.traffic = traffic;
    this.truth = truth;
    this.random = random;
    views = new MemoryViews(deployment.logs, 1 << 30);
  }

  void ask() {
    String id = traffic.anyNetwork();
    List<Truth.Seen> seen = List.copyOf(truth.of(id));
    replay(id, Long.MAX_VALUE, Long.MAX_VALUE, seen.size());
    if (!seen.isEmpty()) {
      int version = random.nextInt(seen.size()) + 1;
      replay(id, version, Long.MAX_VALUE, version);
      long time = seen.get(version - 1).head().timestamp() - random.nextInt(2);
      replay(
          id,
          Long.MAX_VALUE,
          time,
          seen.stream().filter(one -> one.head().timestamp() <= time).count());
      view(id, random.nextBoolean() ? 0 : version);
    }
    subscribe(id);
    list();
  }

  @Override
  public void close() {
    views.close();
  }

  /** A question that waits for the open transaction may find later versions than {@code least}. */
  private void replay(String id, long version, long time, long least) {
    try (NetworkReplay replay = new NetworkReplay(deployment.logs, id, Progress.NONE)) {
      replay.advance(version, time);
      Network network = replay.network();
      long most =
          Math.min(
              version, truth.of(id).stream().filter(one -> one.head().timestamp() <= time).count());
      assertThat(network.version()).as("the version of %s", id).isBetween(least, most);
      Traffic.Version expected = traffic.version(id, network.version());
      assertThat(network.nodes().stream().collect(Collectors.toMap(Node::id, node -> node)))
          .as("the tree of %s", id)
          .isEqualTo(expected.nodes());
      assertThat(network.plan()).isEqualTo(expected.solved().plan());
    } catch (Diverged refused) {
      // What a snapshot says of a deleted version's time may be only an upper bound.
      excuse(refused, id, time == Long.MAX_VALUE ? least : least - 1);
    }
  }

  private void view(String id, long version) {
    long least = version == 0 ? truth.of(id).size() : version;
    try {
      VersionView view = views.view(id, version);
      assertThat(view.summary().version())
          .isBetween(least, version == 0 ? truth.of(id).size() : version);
      assertThat(view.solution().profit())
          .isEqualTo(traffic.version(id, view.summary().version()).solved().profit());
    } catch (Diverged refused) {
      excuse(refused, id, least);
    } catch (HttpProblem problem) {
      assertThat(truth.isWounded() && problem.getMessage().contains("deleted"))
          .as("an excuse for a view: %s", problem.getMessage())
          .isTrue();
    }
  }

  private void subscribe(String id) {
    long least = truth.of(id).size();
    try (Subscription subscription = Subscriptions.open(deployment.logs, id)) {
      long version = subscription.latest().map(Recommendation::version).orElse(0L);
      int home = Topics.home(id, deployment.logs.layout().partitions());
      if (version == 0
          && truth.isWounded()
          && deployment.cluster.log(deployment.topics.index(), home).isEmpty()) {
        // With no index, nothing tells an empty plan from a network that has had no event.
        assertThat(traffic.version(id, least).solved().plan()).isEmpty();
        return;
      }
      assertThat(version)
          .as("the subscription to %s", id)
          .isBetween(least, (long) truth.of(id).size());
      assertThat(List.copyOf(subscription.plan()))
          .isEqualTo(traffic.version(id, version).solved().plan());
    } catch (Outage | IllegalStateException refused) {
      assertThat(truth.isWounded() && truth.isCut())
          .as("an excuse for a subscription: %s", refused)
          .isTrue();
    }
  }

  private void list() {
    Map<String, Long> least = new HashMap<>();
    truth.versions().forEach((id, own) -> least.put(id, (long) own.size()));
    Map<String, Long> listed = views.list();
    listed.forEach(
        (id, version) ->
            assertThat(version)
                .as("the listed version of %s", id)
                .isBetween(least.getOrDefault(id, 1L), (long) truth.of(id).size()));
    assertThat(truth.isWounded() || listed.keySet().containsAll(least.keySet()))
        .as("every network is listed")
        .isTrue();
  }

  private void excuse(Diverged refused, String id, long version) {
    boolean deleted =
        refused.divergence().kind() == Divergence.Kind.HISTORY_DELETED
            && truth.isCut(Topics.home(id, deployment.logs.layout().partitions()));
    if (!deleted
        || !(truth.isWounded()
            || version < truth.floor(id)
            || version < 0
            || (version == 0 && truth.hasExpired))) {
      throw new AssertionError(
          "version " + version + " of " + id + " is refused for no true reason", refused);
    }
  }
}
