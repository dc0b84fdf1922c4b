package dev.coppice.bridge;

import dev.coppice.bridge.tree.Exclusion;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;

/** The bridge's metrics, as totals over its networks. Thread-safe. */
final class BridgeMeters {
  private final MeterRegistry registry;
  private final AtomicLong inNetworks = new AtomicLong();
  private final Map<Exclusion, AtomicLong> excluded = new EnumMap<>(Exclusion.class);

  /** By network, when its event that has no outcome yet was sent. */
  final Map<String, Long> unanswered = new ConcurrentHashMap<>();

  BridgeMeters(MeterRegistry registry) {
    this.registry = registry;
    gauge("coppice.bridge.network.rows", "Rows that are in their networks", inNetworks::get)
        .register(registry);
    gauge("coppice.bridge.unanswered.events", "Events that have no outcome yet", unanswered::size)
        .register(registry);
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

  void sent(boolean replace) {
    registry.counter("coppice.bridge.events", "kind", replace ? "replace" : "edit").increment();
  }

  void rejected() {
    registry.counter("coppice.bridge.rejections").increment();
  }

  /** Returns how many records have been skipped since the start. */
  long skipped() {
    Counter counter = registry.counter("coppice.bridge.skipped.records");
    counter.increment();
    return (long) counter.count();
  }

  /** The rows have left this instance, or are about to be counted anew. */
  void forgetRows() {
    inNetworks.set(0);
    excluded.values().forEach(count -> count.set(0));
    unanswered.clear();
  }

  private static Gauge.Builder<Supplier<Number>> gauge(
      String name, String description, Supplier<Number> value) {
    return Gauge.builder(name, value).description(description);
  }
}
