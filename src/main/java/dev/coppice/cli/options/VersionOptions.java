package dev.coppice.cli.options;

import dev.coppice.cli.terminal.CommandFailure;
import dev.coppice.cli.terminal.Heading;
import dev.coppice.cli.terminal.Terminal;
import dev.coppice.snapshot.VersionLimit;
import java.time.Instant;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Which version of a live network a command is about. */
@Heading(Heading.Group.LIVE)
public final class VersionOptions {
  @Option(
      names = "--to-version",
      paramLabel = "N",
      description = "The live network at this version (default: the latest).")
  private @Nullable Long toVersion;

  @Option(
      names = "--to-time",
      paramLabel = "T",
      description =
          "The live network at this ISO time, or at the end of this date. UTC, unless it has an offset or --zone is given.")
  private @Nullable String toTime;

  @Option(
      names = "--zone",
      paramLabel = "ZONE",
      description = "The zone of --to-time, such as Europe/Berlin (default: UTC).")
  private ZoneId zone = ZoneId.of("UTC");

  public boolean isGiven() {
    return toVersion != null || toTime != null;
  }

  /** Checks the flags, and says which moment a time stands for. */
  public VersionLimit limit(Terminal terminal) {
    if (toVersion != null && toTime != null) {
      throw CommandFailure.usage("Give --to-version or --to-time, not both.");
    }
    if (toVersion != null && toVersion < 1) {
      throw CommandFailure.usage("Versions count from 1. Give --to-version 1 or more.");
    }
    if (toTime == null) {
      return toVersion == null ? VersionLimit.LATEST : VersionLimit.version(toVersion);
    }
    Instant moment = TimeParser.parse(toTime, zone);
    terminal.note(
        "Replaying to "
            + moment.atZone(zone).toOffsetDateTime()
            + " ("
            + zone
            + "), by the broker's clock.");
    return new VersionLimit(Long.MAX_VALUE, moment.toEpochMilli());
  }
}
