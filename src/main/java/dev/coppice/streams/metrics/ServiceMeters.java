package dev.coppice.streams.metrics;

import dev.coppice.network.Reason;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.LongStream;

/** The service's metrics. They count work done, so an aborted transaction's events count twice. */
public final class ServiceMeters {
  private final MeterRegistry registry;
  private final Counter accepted;
  private final Counter rejected;
  private final Counter passedOn;
  private final Counter staged;
  private final Counter loads;
  private final Timer solve;

  public ServiceMeters(MeterRegistry registry) {
    this.registry = registry;
    accepted = events("accepted");
    rejected = events("rejected");
    passedOn = events("passed_on");
    staged = events("staged");
    loads =
        Counter.builder("coppice.cache.loads")
            .description("Networks rebuilt from the store")
            .register(registry);
    solve =
        Timer.builder("coppice.solve")
            .description("Time to load, edit, solve and store a network for one accepted event")
            .serviceLevelObjectives(
                LongStream.iterate(10_000, nanos -> nanos * 10)
                    .limit(7)
                    .mapToObj(Duration::ofNanos)
                    .toArray(Duration[]::new))
            .register(registry);
    for (Reason reason : Reason.values()) {
      rejections(reason.name());
    }
  }

  public void accepted(long nanos) {
    accepted.increment();
    solve.record(nanos, TimeUnit.NANOSECONDS);
  }

  public void rejected(String reason) {
    rejected.increment();
    rejections(reason).increment();
  }

  public void passedOn() {
    passedOn.increment();
  }

  public void staged() {
    staged.increment();
  }

  public void loaded() {
    loads.increment();
  }

  public void gauge(String name, String description, Supplier<Number> value) {
    Gauge.builder(name, value).description(description).register(registry);
  }

  void gauge(String name, String description, int partition, Supplier<Number> value) {
    Gauge.builder(name, value)
        .description(description)
        .tag("partition", Integer.toString(partition))
        .register(registry);
  }

  private Counter events(String outcome) {
    return Counter.builder("coppice.events")
        .description("Event records, by what became of them")
        .tag("outcome", outcome)
        .register(registry);
  }

  private Counter rejections(String reason) {
    return Counter.builder("coppice.rejections")
        .description("Rejections, by reason")
        .tag("reason", reason)
        .register(registry);
  }
}
