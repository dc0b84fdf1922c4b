package dev.coppice.bridge;

import dev.coppice.bridge.feed.Origin;
import dev.coppice.bridge.table.Drift;
import dev.coppice.bridge.tree.Exclusion;
import dev.coppice.network.model.Text;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Instant;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The bridge's metrics, as totals over its networks, and whether those are in step. Thread-safe.
 */
final class BridgeMeters {
  private static final Logger LOG = LoggerFactory.getLogger(Bridge.class);
  private static final int SKIPS_LOGGED = 100;

  private volatile List<Drift> drifts = List.of();
  private volatile boolean isLoading;
  private final MeterRegistry registry;
  private final AtomicLong inNetworks = new AtomicLong();
  private final Map<Exclusion, AtomicLong> excluded = new EnumMap<>(Exclusion.class);

  /** By network, when its event that has no outcome yet was sent. */
  final Map<String, Long> unanswered = new ConcurrentHashMap<>();

  /** By network, the gap of its latest routes. */
  final Map<String, Double> gaps = new ConcurrentHashMap<>();

  /** By network, when the oldest edit came that its routes lack. */
  final Map<String, Long> unroutedSince = new ConcurrentHashMap<>();

  BridgeMeters(MeterRegistry registry) {
    this.registry = registry;
    gauge(
            "coppice.bridge.routing.gap",
            "The largest share by which a routed plan may fall short of the best",
            () -> gaps.values().stream().mapToDouble(gap -> gap).max().orElse(0))
        .register(registry);
    gauge(
            "coppice.bridge.routes.age",
            "How long the oldest edit has waited for its routes",
            () ->
                unroutedSince.values().stream()
                    .mapToDouble(since -> Math.max(0, System.currentTimeMillis() - since) / 1000.0)
                    .max()
                    .orElse(0))
        .baseUnit("seconds")
        .register(registry);
    gauge("coppice.bridge.network.rows", "Rows that are in their networks", inNetworks::get)
        .register(registry);
    gauge("coppice.bridge.unanswered.events", "Events that have no outcome yet", unanswered::size)
        .register(registry);
    for (Drift.Reason reason : Drift.Reason.values()) {
      gauge(
              "coppice.bridge.drift",
              "1 while a network is not known to equal its table",
              () -> drifts.stream().anyMatch(drift -> drift.reason() == reason) ? 1 : 0)
          .tag("reason", reason.name())
          .register(registry);
    }
    for (Exclusion reason : Exclusion.values()) {
      AtomicLong count = new AtomicLong();
      excluded.put(reason, count);
      (reason.waits()
              ? gauge(
                  "coppice.bridge.waiting.rows",
                  "Sound rows that the root does not reach",
                  count::get)
              : gauge(
                  "coppice.bridge.refused.rows",
                  "Rows that cannot be nodes as they are",
                  count::get))
          .tag("reason", reason.name())
          .register(registry);
    }
  }

  void rowsEntered(int count) {
    inNetworks.addAndGet(count);
  }

  void exclusionsChanged(Map<Exclusion, Integer> before, Map<Exclusion, Integer> after) {
    excluded.forEach(
        (reason, count) ->
            count.addAndGet(after.getOrDefault(reason, 0) - before.getOrDefault(reason, 0)));
  }

  void excluded(Exclusion reason, int more) {
    Objects.requireNonNull(excluded.get(reason)).addAndGet(more);
  }

  /** Takes all present reasons for drift, and logs those that are new. */
  void report(boolean isLoaded, List<Drift> present) {
    List<Drift> before = drifts;
    drifts = List.copyOf(present);
    isLoading = !isLoaded;
    present.stream().filter(drift -> !before.contains(drift)).forEach(BridgeMeters::log);
    if (present.isEmpty() && !before.isEmpty()) {
      LOG.warn("The bridge is back in step with the table.");
    }
  }

  List<Drift> drifts() {
    return drifts;
  }

  boolean isInStep() {
    return !isLoading && drifts.isEmpty();
  }

  static void log(Drift drift) {
    LOG.error("Out of step with the table {}", Text.printable(drift.toString()));
  }

  void sent(boolean replace) {
    registry.counter("coppice.bridge.events", "kind", replace ? "replace" : "edit").increment();
  }

  void rejected() {
    registry.counter("coppice.bridge.rejections").increment();
  }

  void skipped(Origin origin, String why) {
    Counter counter = registry.counter("coppice.bridge.skipped.records");
    counter.increment();
    long count = (long) counter.count();
    if (count <= SKIPS_LOGGED || Long.bitCount(count) == 1) {
      LOG.warn(
          "Skipping a record from {} ({} so far). {}",
          Instant.EPOCH.plusNanos(origin.captured()),
          count,
          why);
    }
  }

  /** The rows have left this instance, or are about to be counted anew. */
  void forgetRows() {
    drifts = List.of();
    isLoading = false;
    inNetworks.set(0);
    excluded.values().forEach(count -> count.set(0));
    unanswered.clear();
    gaps.clear();
    unroutedSince.clear();
  }

  private static Gauge.Builder<Supplier<Number>> gauge(
      String name, String description, Supplier<Number> value) {
    return Gauge.builder(name, value).description(description);
  }
}
