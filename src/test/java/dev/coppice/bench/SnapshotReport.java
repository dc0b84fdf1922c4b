package dev.coppice.bench;

import static dev.coppice.network.Change.upsert;

import dev.coppice.Deployment;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.model.Node;
import dev.coppice.solver.Sample;
import dev.coppice.solver.Shape;
import java.time.Duration;
import java.util.Map;
import java.util.function.BooleanSupplier;

/** What writing snapshots costs the service, in throughput and in the wait of a partition. */
final class SnapshotReport {
  private static final int EVENTS = 300_000;
  private static final int MILLION = 1_000_000;

  private SnapshotReport() {}

  static void run() {
    Table table =
        new Table("The cost of snapshots", "What", "Without", "With", "With against without");
    try (Deployment without = new Deployment(1, Map.of("snapshots", "false")).start();
        Deployment with = Deployment.started(1)) {
      Driver plain = new Driver(without, Workload.of(4, 100_000)).imported();
      Driver indexed = new Driver(with, Workload.of(4, 100_000)).imported();
      double[] rates =
          ServiceReport.medians(() -> plain.throughput(EVENTS), () -> indexed.throughput(EVENTS));
      table.row("Events/s", rates[0], rates[1], rates[1] / rates[0]);
    }
    double without = longestWaitAfterAnImport(false);
    double with = longestWaitAfterAnImport(true);
    table.row(
        "Longest wait for an outcome after a million-node import (ms)",
        without,
        with,
        with / without);
  }

  /** The import makes a snapshot due, which falls within the edits that follow it. */
  private static double longestWaitAfterAnImport(boolean snapshots) {
    try (Deployment service =
        new Deployment(1, Map.of("snapshots", Boolean.toString(snapshots))).start()) {
      service.accept(
          NetworkEvent.of(
              "large",
              Shape.RANDOM.sample(MILLION, 1).nodes().stream().map(Node::toChange).toList()));
      long end = System.nanoTime() + Duration.ofSeconds(15).toNanos();
      return longestWait(service, () -> System.nanoTime() - end > 0);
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
