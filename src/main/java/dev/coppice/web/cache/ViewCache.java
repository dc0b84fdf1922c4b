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
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The open replays and solved versions in memory, within a budget of heap. Whatever was used
 * longest ago goes first. Not thread-safe, except for {@link Held#close}.
 */
public final class ViewCache {
  private static final int MOST_REPLAYS = 8;
  private static final int MOST_VIEWS = 64;

  /** Enough that the version on a viewer's screen is still here when they click. */
  private static final int VIEWS_EACH = 12;

  /** One at the latest version, and one for looks at the past. */
  private static final int REPLAYS_EACH = 2;

  /** A view that counts against the budget for as long as any answer is being written from it. */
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

  private final LongSupplier budget;

  /** Each with the time at which it counts as idle, in order of use. */
  private final Map<IncrementalReplay, Deadline> replays = new LinkedHashMap<>();

  private final Map<Held, Deadline> views = new LinkedHashMap<>();
  private final Duration idle;

  ViewCache(LongSupplier budget, Duration idle) {
    this.budget = budget;
    this.idle = idle;
  }

  /**
   * The newest view that is wanted, for the caller to close.
   *
   * @param mayLag whether an earlier one will do while it is fresh
   */
  @Nullable Held find(VersionRange wanted, boolean mayLag) {
    return views.keySet().stream()
        .filter(
            held ->
                wanted.isMetBy(held.snapshot.summary())
                    || (mayLag && held.isOf(wanted.networkId()) && !held.freshUntil.hasPassed()))
        .max(Comparator.comparingLong(held -> held.snapshot.summary().version()))
        .map(this::use)
        .orElse(null);
  }

  /** Keeps a view, for the caller to close. */
  Held put(VersionView snapshot, Deadline freshUntil) {
    List<Held> own =
        views.keySet().stream().filter(held -> held.isOf(snapshot.summary().networkId())).toList();
    if (own.size() >= VIEWS_EACH) {
      dropOneOf(own);
    } else if (views.size() >= MOST_VIEWS) {
      dropOneOf(views.keySet());
    }
    return use(new Held(snapshot, freshUntil));
  }

  /** The replay that is closest to what is wanted without being past it, or else a new one. */
  IncrementalReplay replay(
      VersionRange wanted, long expectedBytes, Supplier<IncrementalReplay> opener) {
    List<IncrementalReplay> own =
        replays.keySet().stream()
            .filter(replay -> replay.follows(wanted.networkId()))
            .sorted(Comparator.comparingLong(IncrementalReplay::version).reversed())
            .toList();
    IncrementalReplay chosen =
        own.stream().filter(f -> f.version() <= wanted.most()).findFirst().orElse(null);
    if (chosen == null) {
      if (own.size() >= REPLAYS_EACH) {
        dropOneOf(own.stream().skip(1));
      } else if (replays.size() >= MOST_REPLAYS) {
        dropOneOf(replays.keySet().stream());
      }
      makeRoom(expectedBytes, null);
      chosen = opener.get();
    }
    replays.remove(chosen);
    replays.put(chosen, Deadline.in(idle));
    return chosen;
  }

  /** Frees enough of the budget for {@code bytes} more, sparing one replay, or throws. */
  void makeRoom(long bytes, @Nullable IncrementalReplay spared) {
    while (heapBytes() + bytes > budget.getAsLong()) {
      if (!dropOneOf(views.keySet())) {
        dropOneOf(replays.keySet().stream().filter(replay -> !replay.equals(spared)));
      }
    }
  }

  /** Refuses work that would not fit even if it had the whole budget. */
  void checkFits(String networkId, long bytes) {
    long budgetBytes = budget.getAsLong();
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

  void drop(IncrementalReplay replay) {
    replays.remove(replay);
    replay.close();
  }

  /** Drops what is idle, or everything if asked to or if the budget has shrunk below it. */
  void sweep(boolean everything) {
    boolean all = everything || heapBytes() > budget.getAsLong();
    views
        .entrySet()
        .removeIf(e -> (all || e.getValue().hasPassed()) && e.getKey().users.get() == 0);
    replays.entrySet().stream()
        .filter(
            entry ->
                everything || (all && !entry.getKey().isUnderWay()) || entry.getValue().hasPassed())
        .map(Map.Entry::getKey)
        .toList()
        .forEach(this::drop);
  }

  long heapBytes() {
    return replays.keySet().stream().mapToLong(IncrementalReplay::heapBytes).sum()
        + views.keySet().stream().mapToLong(held -> held.snapshot.heapBytes()).sum();
  }

  private Held use(Held held) {
    held.users.incrementAndGet();
    views.remove(held);
    views.put(held, Deadline.in(idle));
    return held;
  }

  private void dropOneOf(Stream<IncrementalReplay> candidates) {
    drop(
        candidates
            .filter(replay -> !replay.isUnderWay())
            .findFirst()
            .orElseThrow(HttpProblem::busy));
  }

  private boolean dropOneOf(Collection<Held> candidates) {
    Optional<Held> unused = candidates.stream().filter(held -> held.users.get() == 0).findFirst();
    unused.ifPresent(views::remove);
    return unused.isPresent();
  }
}
