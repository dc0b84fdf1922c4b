package dev.coppice.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a replay of a partition checks.
 *
 * @param only one network, or null for all
 * @param reportsJunk whether a record among the outcomes that is none ends the replay, as in an
 *     audit
 * @param skipped networks whose state is not known
 */
public record ReplayScope(@Nullable String only, boolean reportsJunk, Set<String> skipped) {
  public ReplayScope(@Nullable String only, boolean reportsJunk) {
    this(only, reportsJunk, Set.of());
  }

  /** Whether it covers what concerns this network. What names no network may concern any. */
  public boolean covers(@Nullable String networkId) {
    return networkId == null
        || ((only == null || only.equals(networkId)) && !skipped.contains(networkId));
  }

  public boolean coversKey(byte @Nullable [] key) {
    return key == null || key.length == 0 || covers(new String(key, UTF_8));
  }
}
