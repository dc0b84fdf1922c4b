package dev.coppice.snapshot;

import dev.coppice.network.Network;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What the writer of snapshots asks of the service that it runs beside. Thread-safe. */
public interface RunningService {
  /** The partitions whose events this instance processes now. */
  Set<Integer> partitions();

  /** Whether events are coming at a rate at which background work would slow them. */
  boolean isBusy();

  /**
   * Runs {@code reader} between two events of the network's task. Null if this instance lacks the
   * network.
   */
  <T> @Nullable T read(String networkId, Function<Network, T> reader);
}
