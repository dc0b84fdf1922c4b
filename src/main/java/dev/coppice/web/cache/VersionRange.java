package dev.coppice.web.cache;

import dev.coppice.network.model.Text;
import dev.coppice.web.http.HttpProblem;

/**
 * The versions of a network that would answer a request.
 *
 * @param least a version that is known to be committed
 * @param size its count of nodes, or 0 if that is not known yet
 */
public record VersionRange(String networkId, long least, long most, int size) {
  public static final long LATEST = 0;

  /** Whatever is newer than the latest known version will do too, and saves starting over. */
  static VersionRange of(NetworkSummary latest, long version) {
    if (version > latest.version()) {
      throw new HttpProblem(
          HttpProblem.Kind.NO_SUCH_VERSION,
          "The network "
              + Text.quote(latest.networkId())
              + " has no version "
              + version
              + ". Ask for one from 1 to "
              + latest.version()
              + ".");
    }
    return version == LATEST
        ? new VersionRange(
            latest.networkId(), latest.version(), Long.MAX_VALUE, latest.networkSize())
        : new VersionRange(
            latest.networkId(),
            version,
            version,
            version == latest.version() ? latest.networkSize() : 0);
  }

  boolean isMetBy(NetworkSummary summary) {
    return summary.networkId().equals(networkId)
        && summary.version() >= least
        && summary.version() <= most;
  }
}
