package dev.coppice.web.cache;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.coppice.config.Settings;
import dev.coppice.network.Network;
import dev.coppice.network.Objective;
import dev.coppice.network.Recommendation;
import dev.coppice.network.Rejection;
import dev.coppice.snapshot.RatioHistory;
import dev.coppice.web.Site;
import dev.coppice.web.http.Deadline;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** What the views hold stays within its budget, whatever the topics hold. */
class BoundsTest {
  @Test
  void aLongHistoryKeepsItsEndsAndItsSpikes() {
    NetworkCatalog catalog = new NetworkCatalog(1 << 20);
    for (int version = 1; version <= 100_000; version++) {
      catalog.add(
          summary("n", version, version == 777 ? 9 : version == 54_321 ? -9 : Math.sin(version)));
    }
    assertThat(catalog.history("n").stream().map(RatioHistory.Point::version).toList())
        .hasSizeBetween(128, 512)
        .isSorted()
        .contains(1L, 777L, 54_321L, 100_000L);
  }

  @Test
  void manyNetworksShareThePointsAndThenOverflowAloud() {
    NetworkCatalog catalog = new NetworkCatalog(1 << 20);
    for (int network = 0; network < 1000; network++) {
      for (int version = 1; version <= 200; version++) {
        catalog.add(summary("n" + network, version, version));
      }
    }
    List<NetworkSummary> listed = catalog.list("", "", 1000).networks();
    assertThat(listed).hasSizeBetween(100, 999);
    assertThat(listed.stream().mapToInt(s -> catalog.history(s.networkId()).size()).sum())
        .isLessThan(8192);
    assertThatThrownBy(() -> catalog.latest("n999")).hasMessageContaining("-Xmx");
  }

  @Test
  void aNoisyNetworkHidesNoRejectionOfAnother() {
    RecentRejections recent = new RecentRejections();
    for (int i = 0; i < 1000; i++) {
      recent.add(new Rejection("R", "m", i == 0 ? "quiet" : "noisy", null, 0, i, i, null, null));
    }
    assertThat(recent.of(null))
        .hasSize(21)
        .first()
        .extracting(RecentRejections.Item::timestamp)
        .isEqualTo(999L);
    assertThat(recent.of("quiet")).hasSize(1);
  }

  @Test
  void aSnapshotInUseCountsUntilItIsClosed() {
    VersionView snapshot = snapshot();
    long bytes = snapshot.heapBytes();
    ViewCache cache = new ViewCache(() -> bytes * 3 / 2, Duration.ofDays(1));
    ViewCache.Held held = cache.put(snapshot, Deadline.in(Duration.ZERO));
    assertThatThrownBy(() -> cache.makeRoom(bytes, null)).hasMessageContaining("busy");
    held.close();
    cache.makeRoom(bytes, null);
    assertThat(cache.heapBytes()).isZero();
  }

  @Test
  void viewsBorrowOnlyWhatTheSolverCacheLeaves() {
    assertThat(LongStream.of(0, 250, 300, 400, 900).map(solver -> Views.budget(1000, solver)))
        .containsExactly(400L, 400L, 350L, 250L, 250L);
    AtomicLong budget = new AtomicLong(1 << 20);
    ViewCache cache = new ViewCache(budget::get, Duration.ofDays(1));
    cache.put(snapshot(), Deadline.in(Duration.ZERO)).close();
    budget.set(cache.heapBytes() - 1);
    cache.sweep(false);
    assertThat(cache.heapBytes()).isZero();
  }

  @Test
  void aSweepDropsWhatIsIdle() {
    for (Duration idle : List.of(Duration.ZERO, Duration.ofDays(1))) {
      ViewCache cache = new ViewCache(() -> 1 << 20, idle);
      cache.put(snapshot(), Deadline.in(Duration.ZERO)).close();
      cache.sweep(false);
      assertThat(cache.heapBytes() == 0).isEqualTo(idle.isZero());
    }
  }

  @Test
  void aNetworkBeyondTheBudgetIsRefusedUnread() {
    // These settings can make no client, so any attempt to read would fail in another way.
    ViewConnection none = new ViewConnection(new Settings(Map.of("bootstrap.servers", "")));
    VersionViews snapshots = new VersionViews(none, new ViewCache(() -> 64 << 20, Duration.ZERO));
    assertThatThrownBy(
            () ->
                snapshots.open(
                    new VersionRange("n", 1, 1, 1_000_000), false, Deadline.in(Duration.ZERO)))
        .hasMessageContainingAll("64 MB", "-Xmx");
  }

  private static VersionView snapshot() {
    Network network = new Network("n");
    return new VersionView((Recommendation) network.apply(Site.village("n")), network);
  }

  private static NetworkSummary summary(String id, long version, double ratio) {
    return new NetworkSummary(
        id, version, null, version, Objective.MAX_RATIO, "1", "1", ratio, 1, 1);
  }
}
