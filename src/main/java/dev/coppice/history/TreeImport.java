package dev.coppice.history;

import dev.coppice.config.SetupException;
import dev.coppice.network.Change;
import dev.coppice.network.Network;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Outcome;
import dev.coppice.network.Reason;
import dev.coppice.network.Rejection;
import dev.coppice.network.model.Node;
import dev.coppice.network.model.NodeList;
import dev.coppice.wire.Outage;
import dev.coppice.wire.kafka.Cluster;
import dev.coppice.wire.kafka.ServiceLimits;
import java.util.List;
import java.util.function.Function;
import org.apache.kafka.common.errors.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Makes a tree a live network's next version, sending only the difference where changes can say it.
 */
public final class TreeImport {
  private static final Logger LOG = LoggerFactory.getLogger(TreeImport.class);

  /** A network as it is now, and the most nodes that its service takes. */
  public record Live(Network network, int mostNodes) {
    public static Live read(Cluster cluster, String networkId, Progress progress) {
      try (NetworkReplay replay =
          new NetworkReplay(DeploymentTopics.of(cluster), networkId, progress)) {
        replay.advance(Long.MAX_VALUE, Long.MAX_VALUE);
        return new Live(replay.network(), ServiceLimits.rules(cluster).mostNodes());
      }
    }

    /** Null if it cannot be read, which is no reason not to replace it. */
    public static @Nullable Live tryToRead(Cluster cluster, String networkId, Progress progress) {
      try {
        return read(cluster, networkId, progress);
      } catch (Diverged | SetupException e) {
        LOG.debug("The whole tree is sent. {}", e.getMessage());
        return null;
      } catch (Outage e) {
        if (e.getCause() instanceof TimeoutException) {
          throw e;
        }
        return null;
      }
    }
  }

  private TreeImport() {}

  /**
   * The outcome is that of {@code whole}, apart from the history hash.
   *
   * @param whole an event that replaces the network with {@code nodes}
   */
  public static Outcome publish(
      NetworkEvent whole,
      List<Node> nodes,
      @Nullable Live live,
      Function<NetworkEvent, Outcome> publisher) {
    NetworkEvent difference = live == null ? null : difference(whole, nodes, live);
    Outcome outcome = difference == null ? null : publisher.apply(difference);
    // Someone else's event came between the reading and the sending.
    boolean overtaken =
        whole.expectedVersion() == null
            && outcome instanceof Rejection r
            && r.reason().equals(Reason.VERSION_CONFLICT.name());
    return outcome == null || overtaken ? publisher.apply(whole) : outcome;
  }

  private static @Nullable NetworkEvent difference(
      NetworkEvent whole, List<Node> nodes, Live live) {
    long version = live.network().version();
    NodeList wanted = NodeList.of(nodes);
    List<Change> changes =
        whole.expectedVersion() != null && whole.expectedVersion() != version
            ? null
            : live.network().changesTo(wanted, live.mostNodes());
    return changes == null
        ? null
        : new NetworkEvent(
            whole.networkId(),
            whole.eventId(),
            version,
            whole.objective(),
            false,
            null,
            null,
            changes);
  }
}
