package dev.coppice.bridge;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Decides when a network's edits become an event. An edit goes once the network has been quiet for
 * a moment. While new rows pour in, as in a snapshot, the networks that get them wait much longer,
 * so that a large table becomes a few large events. Times are in milliseconds.
 */
final class EventSchedule {
  static final long QUIET_MILLIS = 100;
  static final long LONGEST_MILLIS = 1_000;
  static final long LOAD_QUIET_MILLIS = 2_000;
  static final long LOAD_LONGEST_MILLIS = 30_000;

  /** This many new rows within {@link #LOAD_QUIET_MILLIS}, in all networks together, are a load. */
  static final int LOAD_ROWS = 250;

  private static final class Waiting {
    long first;
    long last;
    boolean hasNewRows;
  }

  private final Map<String, Waiting> waiting = new LinkedHashMap<>();
  private final Deque<Long> newRowTimes = new ArrayDeque<>();
  private long loadEnds;

  void edited(String networkId, boolean newRow, long now) {
    Waiting network = waiting.get(networkId);
    if (network == null) {
      network = new Waiting();
      network.first = now;
      waiting.put(networkId, network);
    }
    network.last = now;
    if (newRow) {
      network.hasNewRows = true;
      newRowTimes.add(now);
      if (newRowTimes.size() >= LOAD_ROWS && now - newRowTimes.remove() <= LOAD_QUIET_MILLIS) {
        loadEnds = now + LOAD_QUIET_MILLIS;
      }
    }
  }

  /** Makes a network due at once. */
  void hurry(String networkId, long now) {
    edited(networkId, false, now);
    Objects.requireNonNull(waiting.get(networkId)).first = now - LOAD_LONGEST_MILLIS;
  }

  List<String> due(long now) {
    List<String> due = new ArrayList<>();
    waiting.forEach(
        (networkId, network) -> {
          long age = now - network.first;
          boolean loading = network.hasNewRows && now < loadEnds;
          if (loading
              ? age >= LOAD_LONGEST_MILLIS
              : age >= LONGEST_MILLIS || now - network.last >= QUIET_MILLIS) {
            due.add(networkId);
          }
        });
    return due;
  }

  void remove(String networkId) {
    waiting.remove(networkId);
  }

  boolean isEmpty() {
    return waiting.isEmpty();
  }
}
