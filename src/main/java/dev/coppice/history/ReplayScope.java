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
  /** A record without a network id is covered, since it could belong to any network. */
  public boolean covers(@Nullable String networkId) {
    return networkId == null || only == null || only.equals(networkId);
  }

  public boolean coversKey(byte @Nullable [] key) {
    return key == null || key.length == 0 || covers(new String(key, UTF_8));
  }
}
