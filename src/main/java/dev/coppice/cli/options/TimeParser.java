package dev.coppice.cli.options;

import dev.coppice.cli.terminal.CommandFailure;
import dev.coppice.network.model.Text;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;

/** Reads {@code --to-time}. */
public final class TimeParser {
  private TimeParser() {}

  /**
   * A date means the last millisecond of that day. The zone counts where the text has no offset.
   */
  public static Instant parse(String text, ZoneId zone) {
    try {
      if (text.length() <= "2026-03-03".length()) {
        return LocalDate.parse(text).plusDays(1).atStartOfDay(zone).toInstant().minusMillis(1);
      }
      var parsed =
          DateTimeFormatter.ISO_DATE_TIME.parseBest(
              text.replace(' ', 'T'), ZonedDateTime::from, LocalDateTime::from);
      return (parsed instanceof LocalDateTime local ? local.atZone(zone) : (ZonedDateTime) parsed)
          .toInstant();
    } catch (DateTimeException e) {
      throw CommandFailure.usage(
          "--to-time is "
              + Text.quote(text)
              + ". Give an ISO date or time, such as 2026-03-03 or 2026-03-03T14:30:00+01:00.");
    }
  }
}
