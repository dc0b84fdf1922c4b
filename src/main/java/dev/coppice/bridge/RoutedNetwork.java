package dev.coppice.bridge;

import dev.coppice.bridge.streets.Routing;
import dev.coppice.bridge.table.Drift;
import dev.coppice.bridge.table.TableStore;
import dev.coppice.bridge.tree.Exclusion;
import dev.coppice.bridge.tree.ExclusionReport;
import dev.coppice.bridge.tree.Row;
import dev.coppice.network.model.Node;
import dev.coppice.network.model.Text;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One network's routes: when to choose them again, and what the result changes. One routing is
 * under way at a time, and the edits that come meanwhile are taken together by the next.
 */
final class RoutedNetwork {
  private static final Logger LOG = LoggerFactory.getLogger(Bridge.class);

  private final String id;
  private final TableStore routes;
  private final NetworkSet networks;
  private final BridgeMeters meters;
  private final Consumer<String> notes;

  /** Its own, so that a load into another network does not delay it. */
  private final EventSchedule schedule = new EventSchedule();

  private Map<String, Node> nodes = new HashMap<>();
  private Map<String, Map<String, Row.Fault>> excluded = Map.of();
  private Map<Exclusion, Integer> counts = Map.of();
  private @Nullable Future<Routing> running;
  private @Nullable Drift failure;
  private long editedSince;
  private boolean hasResult;
  private boolean mustReplace;

  /** {@code routes} keeps the routed nodes of all networks. */
  RoutedNetwork(
      String id,
      TableStore routes,
      NetworkSet networks,
      BridgeMeters meters,
      Consumer<String> notes) {
    this.id = id;
    this.routes = routes;
    this.networks = networks;
    this.meters = meters;
    this.notes = notes;
  }

  /** Takes a stored node. */
  void restore(Row row, long now) {
    Node node = Objects.requireNonNull(row.node());
    nodes.put(node.id(), node);
    networks.restore(row, now);
  }

  void edited(boolean isNewRow, long now) {
    if (schedule.isEmpty()) {
      editedSince = now;
      meters.unroutedSince.putIfAbsent(id, now);
    }
    schedule.edited(id, isNewRow, now);
  }

  /**
   * The event that set the objective made a version that is not the bridge's, so no edit would
   * apply.
   */
  void objectiveChanged(long now) {
    mustReplace = !nodes.isEmpty();
    if (running != null) {
      // Its routes would be for the old objective.
      running.cancel(true);
      running = null;
    }
    edited(false, now);
  }

  boolean isDue(long now) {
    return running == null && !schedule.due(now).isEmpty();
  }

  boolean isRunning() {
    return running != null;
  }

  boolean isIdle() {
    return running == null && schedule.isEmpty();
  }

  /** Whether it has been routed, or found unroutable, since this process took it up. */
  boolean hasResult() {
    return hasResult;
  }

  @Nullable Drift failure() {
    return failure;
  }

  /** {@code router} is given the routes to keep. */
  void start(Function<List<Node>, Future<Routing>> router) {
    schedule.remove(id);
    running = router.apply(List.copyOf(nodes.values()));
  }

  /** Takes the result of the routing, if it has ended. */
  void collect(long now) {
    if (running == null || !running.isDone()) {
      return;
    }
    Routing routing = result(running);
    running = null;
    hasResult = true;
    Drift cause = routing.failure();
    if (cause != null) {
      failure =
          new Drift(
              cause.reason(),
              "The network " + Text.quote(id) + " stays at its last version. " + cause.message());
      return;
    }
    failure = null;
    routing.notes().forEach(note -> notes.accept(prefix() + note));
    report(routing.excluded());
    adopt(routing.nodes(), now);
    meters.gaps.put(id, routing.gap());
    meters.unroutedSince.compute(id, (same, since) -> schedule.isEmpty() ? null : editedSince);
  }

  private Routing result(Future<Routing> ended) {
    try {
      return ended.get();
    } catch (ExecutionException e) {
      LOG.error("{}Routing failed.", prefix(), e.getCause());
      return Routing.failed(
          Drift.Reason.UNROUTABLE,
          "Routing failed with " + e.getCause() + ". The next edit or a restart tries again.");
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
  }

  private void adopt(List<Node> routed, long now) {
    Map<String, Node> gone = nodes;
    nodes = new HashMap<>();
    for (Node node : routed) {
      nodes.put(node.id(), node);
      if (!node.equals(gone.remove(node.id()))) {
        Row row = new Row(key(node.id()), id, node, null, 0, 0);
        routes.put(row.key(), BridgeFormat.row(row));
        networks.set(row.key(), row, now);
      }
    }
    for (String nodeId : gone.keySet()) {
      routes.put(key(nodeId), null);
      networks.set(key(nodeId), null, now);
    }
    if (mustReplace) {
      mustReplace = false;
      networks.replaceWhole(id, now);
    }
    networks.flush(id, now);
  }

  private void report(Map<String, Map<String, Row.Fault>> next) {
    Map<Exclusion, Integer> nextCounts = new EnumMap<>(Exclusion.class);
    next.forEach(
        (table, rows) -> {
          Map<String, Row.Fault> before = excluded.getOrDefault(table, Map.of());
          ExclusionReport report = new ExclusionReport();
          rows.forEach(
              (key, fault) ->
                  report.add(key, fault.reason(), !fault.equals(before.get(key)), fault::message));
          report
              .news()
              .forEach(line -> LOG.warn("{}{}: {}", prefix(), table, Text.printable(line)));
          report.counts().forEach((reason, count) -> nextCounts.merge(reason, count, Integer::sum));
        });
    if (nextCounts.isEmpty() && !counts.isEmpty()) {
      LOG.warn("{}No row waits or is refused any more.", prefix());
    }
    meters.exclusionsChanged(counts, nextCounts);
    counts = nextCounts;
    excluded = next;
  }

  private String key(String nodeId) {
    return id.length() + ":" + id + nodeId;
  }

  private String prefix() {
    return "Network " + Text.quote(id) + ": ";
  }
}
