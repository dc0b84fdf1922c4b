package dev.coppice.snapshot;

/**
 * The last version of a network that is within both limits.
 *
 * @param time in milliseconds since 1970
 */
public record VersionLimit(long version, long time) {
  public static final VersionLimit LATEST = new VersionLimit(Long.MAX_VALUE, Long.MAX_VALUE);

  public static VersionLimit version(long version) {
    return new VersionLimit(version, Long.MAX_VALUE);
  }
}
