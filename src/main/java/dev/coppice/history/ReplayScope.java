package dev.coppice.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.jspecify.annotations.Nullable;

/**
 * What a replay of a partition checks.
 *
 * @param only one network, or null for all
 * @param reportsJunk whether a record among the outcomes that is none ends the replay, as in an
 *     audit
 */
public record ReplayScope(@Nullable String only, boolean reportsJunk) {
  /** Whether it covers what concerns this network. What names no network may concern any. */
  public boolean covers(@Nullable String networkId) {
    return only == null || networkId == null || only.equals(networkId);
  }

  boolean coversKey(byte @Nullable [] key) {
    return only == null || key == null || key.length == 0 || only.equals(new String(key, UTF_8));
  }
}
