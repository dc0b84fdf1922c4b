package dev.coppice.bench;

import static dev.coppice.network.Change.upsert;

import dev.coppice.Deployment;
import dev.coppice.history.snapshots.Snapshotter;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.model.Node;
import dev.coppice.solver.Sample;
import dev.coppice.solver.Shape;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import org.apache.kafka.common.TopicPartition;

/** What writing snapshots costs the service, in throughput and in the wait of a partition. */
final class SnapshotReport {
  private static final int EVENTS = 300_000;
  private static final int MILLION = 1_000_000;

  private SnapshotReport() {}

  static void run() {
    Table table =
        new Table("The cost of snapshots", "What", "Without", "With", "With against without");
    try (Deployment service = Deployment.started(1)) {
      Driver driver = new Driver(service, Workload.of(4, 100_000)).imported();
      // One service takes both turns, so that the thread cannot catch up at its rival's expense.
      double[] rates =
          ServiceReport.medians(
              () -> driver.throughput(EVENTS),
              () -> {
                try (Snapshotter snapshotter =
                    new Snapshotter(service.settings, service.service())) {
                  return driver.throughput(EVENTS);
                }
              });
      table.row("Events/s", rates[0], rates[1], rates[1] / rates[0]);
    }
    try (Deployment service = Deployment.started(1)) {
      service.accept(
          NetworkEvent.of(
              "large",
              Shape.RANDOM.sample(MILLION, 1).nodes().stream().map(Node::toChange).toList()));
      long end = System.nanoTime() + Duration.ofSeconds(15).toNanos();
      double without = longestWait(service, () -> System.nanoTime() - end > 0);
      try (Snapshotter snapshotter = new Snapshotter(service.settings, service.service())) {
        double with =
            longestWait(
                service,
                () ->
                    service.cluster.end(new TopicPartition(service.cluster.topics().index(), 0))
                        > 0);
        table.row(
            "Longest wait for an outcome, beside a million-node snapshot (ms)",
            without,
            with,
            with / without);
      }
    }
  }

  private static double longestWait(Deployment service, BooleanSupplier done) {
    long longest = 0;
    while (!done.getAsBoolean()) {
      long start = System.nanoTime();
      service.accept(NetworkEvent.of("large", upsert(Sample.id(7)).withProfit("1")));
      longest = Math.max(longest, System.nanoTime() - start);
    }
    return longest / 1e6;
  }
}
