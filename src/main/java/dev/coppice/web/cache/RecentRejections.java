package dev.coppice.web.cache;

import dev.coppice.network.Rejection;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The last few rejections of each network, so that a noisy one hides no other's. */
public final class RecentRejections {
  private static final int EACH = 20;
  private static final int NETWORKS = 200;
  private static final int LISTED = 100;
  private static final int TEXT_CHARS = 1000;
  private static final Comparator<Item> BY_TIME =
      Comparator.comparingLong(Item::timestamp)
          .thenComparingInt(Item::sourcePartition)
          .thenComparingLong(Item::sourceOffset);

  /** A rejection without the original bytes. */
  public record Item(
      String reason,
      String message,
      @Nullable String networkId,
      @Nullable String eventId,
      int sourcePartition,
      long sourceOffset,
      long timestamp) {}

  private final Map<String, Deque<Item>> byNetwork = new TreeMap<>();

  void add(Rejection r) {
    String networkId = r.networkId() == null ? null : cut(r.networkId());
    Deque<Item> items =
        byNetwork.computeIfAbsent(
            Objects.requireNonNullElse(networkId, ""), id -> new ArrayDeque<>());
    items.addFirst(
        new Item(
            r.reason(),
            cut(r.message()),
            networkId,
            r.eventId() == null ? null : cut(r.eventId()),
            r.sourcePartition(),
            r.sourceOffset(),
            r.timestamp()));
    if (items.size() > EACH) {
      items.removeLast();
    }
    if (byNetwork.size() > NETWORKS) {
      byNetwork.remove(
          Collections.min(
                  byNetwork.entrySet(),
                  Comparator.comparing(entry -> entry.getValue().getFirst(), BY_TIME))
              .getKey());
    }
  }

  /** Newest first, of one network or of all. */
  public List<Item> of(@Nullable String networkId) {
    return networkId != null
        ? List.copyOf(byNetwork.getOrDefault(networkId, new ArrayDeque<>()))
        : byNetwork.values().stream()
            .flatMap(Deque::stream)
            .sorted(BY_TIME.reversed())
            .limit(LISTED)
            .toList();
  }

  private static String cut(String text) {
    return text.length() <= TEXT_CHARS ? text : text.substring(0, TEXT_CHARS) + "...";
  }
}
