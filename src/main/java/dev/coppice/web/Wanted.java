package dev.coppice.web;

import dev.coppice.network.Text;

/**
 * The versions of a network that would answer a request.
 *
 * @param least a version that is known to be committed
 * @param peakSize the most nodes that the network has ever had
 */
record Wanted(String networkId, long least, long most, int peakSize) {
  static final long LATEST = 0;

  /** Whatever is newer than the latest known version will do too, and saves starting over. */
  static Wanted of(Summary latest, long version, int peakSize) {
    if (version > latest.version()) {
      throw new Problem(
          Problem.Kind.NO_SUCH_VERSION,
          "The network "
              + Text.quote(latest.networkId())
              + " has no version "
              + version
              + ". Ask for one from 1 to "
              + latest.version()
              + ".");
    }
    return version == LATEST
        ? new Wanted(latest.networkId(), latest.version(), Long.MAX_VALUE, peakSize)
        : new Wanted(latest.networkId(), version, version, peakSize);
  }

  boolean isMetBy(Summary summary) {
    return summary.networkId().equals(networkId)
        && summary.version() >= least
        && summary.version() <= most;
  }
}
