package dev.coppice.web.cache;

import dev.coppice.Deployment;
import dev.coppice.history.DeploymentTopics;
import dev.coppice.web.http.Deadline;
import java.time.Duration;
import java.util.Map;
import java.util.stream.Collectors;

/** The views of one instance over topics in memory. They stay open between questions. */
public final class MemoryViews implements AutoCloseable {
  private final CatalogFeed catalog;
  private final VersionViews views;

  public MemoryViews(DeploymentTopics logs, long budgetBytes) {
    ViewConnection connection = new ViewConnection(logs);
    catalog = new CatalogFeed(connection, 1 << 24);
    views = new VersionViews(connection, new ViewCache(() -> budgetBytes, Duration.ofHours(1)));
  }

  /** Each network's latest version. */
  public Map<String, Long> list() {
    return catalog
        .ask(Deadline.in(Deployment.PATIENCE), known -> known.list("", "", Integer.MAX_VALUE))
        .networks()
        .stream()
        .collect(Collectors.toMap(NetworkSummary::networkId, NetworkSummary::version));
  }

  /** Version 0 is the latest. */
  public VersionView view(String networkId, long version) {
    Deadline deadline = Deadline.in(Deployment.PATIENCE);
    try (ViewCache.Held held =
        views.open(
            catalog.ask(deadline, known -> known.wanted(networkId, version)), false, deadline)) {
      return held.snapshot;
    }
  }

  @Override
  public void close() {
    views.sweep(true);
    catalog.disconnect();
  }
}
