package dev.coppice.web.cache;

import dev.coppice.network.model.Text;
import dev.coppice.snapshot.IndexEntry;
import dev.coppice.snapshot.RatioHistory;
import dev.coppice.web.http.HttpProblem;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What the published outcomes say of every network, within a budget of heap. Not thread-safe. */
public final class NetworkCatalog {
  private static final int NETWORK_BYTES = 1500;
  private static final int POINT_BYTES = 64;
  private static final int MOST_POINTS = 512;

  /**
   * A page of the list.
   *
   * @param total how many networks match, on all pages
   * @param next the value of {@code after} for the next page, or null on the last
   */
  public record Listing(List<NetworkSummary> networks, int total, @Nullable String next) {}

  private static final class Entry {
    RatioHistory trail = new RatioHistory();
    NetworkSummary latest;

    Entry(NetworkSummary latest) {
      this.latest = latest;
    }
  }

  private final NavigableMap<String, Entry> entries = new TreeMap<>(Text.ORDER);
  private final RecentRejections rejections = new RecentRejections();
  private final long mostNetworks;
  private final long mostPoints;
  private int pointsEach = MOST_POINTS;
  private boolean overflowed;
  private boolean incomplete;

  NetworkCatalog(long budgetBytes) {
    mostNetworks = budgetBytes / 2 / NETWORK_BYTES;
    mostPoints = budgetBytes / 2 / POINT_BYTES;
  }

  /** Starts a network from what an index knows of it. */
  void add(IndexEntry indexed) {
    add(NetworkSummary.of(indexed.latest()));
    Entry entry = entries.get(indexed.latest().networkId());
    if (entry != null && entry.latest.version() == indexed.latest().version()) {
      entry.trail = indexed.ratios();
      entry.trail.fit(pointsEach);
    }
  }

  /**
   * Says whether networks may be missing or outdated, as their recommendations have been deleted.
   */
  void setIncomplete(boolean incomplete) {
    this.incomplete = incomplete;
  }

  /** Ignores a version that it has. */
  void add(NetworkSummary summary) {
    Entry entry = entries.get(summary.networkId());
    if (entry == null) {
      if (entries.size() >= mostNetworks) {
        overflowed = true;
        return;
      }
      entry = new Entry(summary);
      entries.put(summary.networkId(), entry);
      shareOutPoints();
    } else if (summary.version() <= entry.latest.version()) {
      return;
    }
    entry.latest = summary;

    entry.trail.add(
        new RatioHistory.Point(summary.version(), summary.timestamp(), summary.ratio()),
        pointsEach);
  }

  /** Drops the networks that the test names, as what it has of them may be outdated. */
  void forget(Predicate<String> networks) {
    entries.keySet().removeIf(networks);
  }

  public RecentRejections rejections() {
    return rejections;
  }

  /** The networks after an id whose own ids hold some text, whatever its case. */
  public Listing list(String text, String after, int limit) {
    List<NetworkSummary> page = new ArrayList<>();
    int total = 0;
    boolean more = false;
    for (Entry entry : entries.values()) {
      String id = entry.latest.networkId();
      if (Text.holds(id, text)) {
        total++;
        if (!more && Text.ORDER.compare(id, after) > 0) {
          more = page.size() == limit;
          if (!more) {
            page.add(entry.latest);
          }
        }
      }
    }
    return new Listing(page, total, more ? page.get(limit - 1).networkId() : null);
  }

  public NetworkSummary latest(String networkId) {
    return entry(networkId).latest;
  }

  public List<RatioHistory.Point> history(String networkId) {
    return entry(networkId).trail.points();
  }

  VersionRange wanted(String networkId, long version) {
    return VersionRange.of(entry(networkId).latest, version);
  }

  private Entry entry(String networkId) {
    Entry entry = entries.get(networkId);
    if (entry != null) {
      return entry;
    }
    if (incomplete) {
      throw new HttpProblem(
          HttpProblem.Kind.UNAVAILABLE,
          "Recommendations have been deleted that no index covers, so the network "
              + Text.quote(networkId)
              + " may exist. Ask again once the service has written its snapshots. If it has snapshots=false, run 'coppice snapshot'.");
    }
    throw overflowed
        ? new HttpProblem(
            HttpProblem.Kind.TOO_LARGE,
            "The heap has room to list "
                + mostNetworks
                + " networks, and "
                + Text.quote(networkId)
                + " is not among them. Give Java more (-Xmx), or use the command line.")
        : new HttpProblem(
            HttpProblem.Kind.NO_SUCH_NETWORK,
            "There is no network "
                + Text.quote(networkId)
                + ". Check the id against the list of networks: case and spaces count.");
  }

  private void shareOutPoints() {
    if (pointsEach > RatioHistory.LEAST_POINTS && (long) pointsEach * entries.size() > mostPoints) {
      pointsEach /= 2;
      entries.values().forEach(entry -> entry.trail.fit(pointsEach));
    }
  }
}
