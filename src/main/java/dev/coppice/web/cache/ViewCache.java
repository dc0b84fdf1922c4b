package dev.coppice.web.cache;

import dev.coppice.network.model.Text;
import dev.coppice.web.http.Deadline;
import dev.coppice.web.http.HttpProblem;
import java.time.Duration;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The followers and snapshots in memory, within a budget of heap. Whatever was used longest ago
 * goes first. Not thread-safe, except for {@link Held#close}.
 */
public final class ViewCache {
  private static final int MOST_FOLLOWERS = 8;
  private static final int MOST_SNAPSHOTS = 64;

  /** Enough that the version on a viewer's screen is still here when they click. */
  private static final int SNAPSHOTS_EACH = 12;

  /** One at the latest version, and one for looks at the past. */
  private static final int FOLLOWERS_EACH = 2;

  /**
   * A snapshot that counts against the budget for as long as any answer is being written from it.
   */
  public static final class Held implements AutoCloseable {
    public final VersionView snapshot;
    private final Deadline freshUntil;
    private final AtomicInteger users = new AtomicInteger();

    private Held(VersionView snapshot, Deadline freshUntil) {
      this.snapshot = snapshot;
      this.freshUntil = freshUntil;
    }

    private boolean isOf(String networkId) {
      return snapshot.summary().networkId().equals(networkId);
    }

    @Override
    public void close() {
      users.decrementAndGet();
    }
  }

  private final long budgetBytes;

  /** Each with the time at which it counts as idle, in order of use. */
  private final Map<IncrementalReplay, Deadline> followers = new LinkedHashMap<>();

  private final Map<Held, Deadline> snapshots = new LinkedHashMap<>();
  private final Duration idle;

  ViewCache(long budgetBytes, Duration idle) {
    this.budgetBytes = budgetBytes;
    this.idle = idle;
  }

  /**
   * The newest snapshot that is wanted, for the caller to close.
   *
   * @param mayLag whether an earlier one will do while it is fresh
   */
  @Nullable Held find(VersionRange wanted, boolean mayLag) {
    return snapshots.keySet().stream()
        .filter(
            held ->
                wanted.isMetBy(held.snapshot.summary())
                    || (mayLag && held.isOf(wanted.networkId()) && !held.freshUntil.hasPassed()))
        .max(Comparator.comparingLong(held -> held.snapshot.summary().version()))
        .map(this::use)
        .orElse(null);
  }

  /** Keeps a snapshot, for the caller to close. */
  Held put(VersionView snapshot, Deadline freshUntil) {
    List<Held> own =
        snapshots.keySet().stream()
            .filter(held -> held.isOf(snapshot.summary().networkId()))
            .toList();
    if (own.size() >= SNAPSHOTS_EACH) {
      dropOneOf(own);
    } else if (snapshots.size() >= MOST_SNAPSHOTS) {
      dropOneOf(snapshots.keySet());
    }
    return use(new Held(snapshot, freshUntil));
  }

  /** The follower that is closest to what is wanted without being past it, or else a new one. */
  IncrementalReplay follower(
      VersionRange wanted, long expectedBytes, Supplier<IncrementalReplay> opener) {
    List<IncrementalReplay> own =
        followers.keySet().stream()
            .filter(follower -> follower.follows(wanted.networkId()))
            .sorted(Comparator.comparingLong(IncrementalReplay::version).reversed())
            .toList();
    IncrementalReplay chosen =
        own.stream().filter(f -> f.version() <= wanted.most()).findFirst().orElse(null);
    if (chosen == null) {
      if (own.size() >= FOLLOWERS_EACH) {
        dropOneOf(own.stream().skip(1));
      } else if (followers.size() >= MOST_FOLLOWERS) {
        dropOneOf(followers.keySet().stream());
      }
      makeRoom(expectedBytes, null);
      chosen = opener.get();
    }
    followers.remove(chosen);
    followers.put(chosen, Deadline.in(idle));
    return chosen;
  }

  /** Frees enough of the budget for {@code bytes} more, sparing one follower, or throws. */
  void makeRoom(long bytes, @Nullable IncrementalReplay spared) {
    while (heapBytes() + bytes > budgetBytes) {
      if (!dropOneOf(snapshots.keySet())) {
        dropOneOf(followers.keySet().stream().filter(follower -> !follower.equals(spared)));
      }
    }
  }

  /** Refuses work that would not fit even if it had the whole budget. */
  void checkFits(String networkId, long bytes) {
    if (bytes > budgetBytes) {
      throw new HttpProblem(
          HttpProblem.Kind.TOO_LARGE,
          "This needs about "
              + (bytes >> 20)
              + " MB of heap for the network "
              + Text.quote(networkId)
              + ", and views may take "
              + (budgetBytes >> 20)
              + " MB. Give Java more (-Xmx), or ask on the command line.");
    }
  }

  void drop(IncrementalReplay follower) {
    followers.remove(follower);
    follower.close();
  }

  /** Drops what is idle, or everything. */
  void sweep(boolean all) {
    snapshots
        .entrySet()
        .removeIf(e -> (all || e.getValue().hasPassed()) && e.getKey().users.get() == 0);
    followers.entrySet().stream()
        .filter(entry -> all || entry.getValue().hasPassed())
        .map(Map.Entry::getKey)
        .toList()
        .forEach(this::drop);
  }

  long heapBytes() {
    return followers.keySet().stream().mapToLong(IncrementalReplay::heapBytes).sum()
        + snapshots.keySet().stream().mapToLong(held -> held.snapshot.heapBytes()).sum();
  }

  private Held use(Held held) {
    held.users.incrementAndGet();
    snapshots.remove(held);
    snapshots.put(held, Deadline.in(idle));
    return held;
  }

  private void dropOneOf(Stream<IncrementalReplay> candidates) {
    drop(
        candidates
            .filter(follower -> !follower.isUnderWay())
            .findFirst()
            .orElseThrow(HttpProblem::busy));
  }

  private boolean dropOneOf(Collection<Held> candidates) {
    Optional<Held> unused = candidates.stream().filter(held -> held.users.get() == 0).findFirst();
    unused.ifPresent(snapshots::remove);
    return unused.isPresent();
  }
}
