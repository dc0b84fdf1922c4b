package dev.coppice.bridge;

import dev.coppice.bridge.table.Drift;
import dev.coppice.bridge.tree.Row;
import dev.coppice.network.model.Text;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** The rows that were not understood. Each holds its network, or all if its network is unknown. */
final class HeldRows {
  private static final int NETWORKS_NAMED = 10;

  private final Map<String, Row> byKey = new HashMap<>();
  private final Map<String, Map<String, Row.Fault>> byNetwork = new TreeMap<>();
  private final BridgeMeters meters;

  HeldRows(BridgeMeters meters) {
    this.meters = meters;
  }

  void add(Row row, Row.Fault fault) {
    byKey.put(row.key(), row);
    byNetwork.computeIfAbsent(row.networkId(), id -> new LinkedHashMap<>()).put(row.key(), fault);
    meters.excluded(fault.reason(), 1);
  }

  void remove(String key) {
    Row row = byKey.remove(key);
    if (row != null) {
      Map<String, Row.Fault> faults = Objects.requireNonNull(byNetwork.get(row.networkId()));
      meters.excluded(Objects.requireNonNull(faults.remove(key)).reason(), -1);
      if (faults.isEmpty()) {
        byNetwork.remove(row.networkId());
      }
    }
  }

  boolean holds(String networkId) {
    return byNetwork.containsKey(networkId) || byNetwork.containsKey(Row.NO_NETWORK);
  }

  /** One for each of the first few networks, about its first such row. */
  List<Drift> drifts() {
    return byNetwork.entrySet().stream()
        .limit(NETWORKS_NAMED)
        .map(
            network -> {
              Map.Entry<String, Row.Fault> row = network.getValue().entrySet().iterator().next();
              return new Drift(
                  Drift.Reason.valueOf(row.getValue().reason().name()),
                  "The row "
                      + Text.quote(row.getKey())
                      + " holds "
                      + (network.getKey().equals(Row.NO_NETWORK)
                          ? "every network at its"
                          : "the network " + Text.quote(network.getKey()) + " at its")
                      + " last version. "
                      + row.getValue().message());
            })
        .toList();
  }
}
