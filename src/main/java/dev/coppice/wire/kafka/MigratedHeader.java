package dev.coppice.wire.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import dev.coppice.json.Json;
import dev.coppice.network.Reason;
import dev.coppice.network.model.RulesVersion;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * What the old deployment made of a record that {@code migrate} copied. The new one does the same,
 * whatever its settings, its clock and its current rules.
 *
 * @param rejection given with {@link Fate#REJECTED} only
 */
public record MigratedHeader(RulesVersion rules, Fate fate, @Nullable Rejected rejection) {
  private static final String HEADER = "coppice.migrated";

  /** What became of the record. */
  public enum Fate {
    /** It was accepted, or is a part of an event that was accepted or still waits. */
    USED,
    /**
     * It is a part that was replaced, or one of an event that another record's rejection settled.
     */
    UNUSED,
    REJECTED
  }

  /** Those fields of a rejection that do not follow from the record. */
  public record Rejected(
      Reason reason,
      String message,
      @Nullable String networkId,
      @Nullable String eventId,
      @Nullable Long limit) {}

  /** Null unless the record is such a copy. */
  public static @Nullable MigratedHeader of(Headers headers) {
    String json = HeaderText.of(headers, HEADER);
    try {
      MigratedHeader found =
          json.isEmpty() ? null : Json.MAPPER.readValue(json, MigratedHeader.class);
      return found != null && found.isWhole() ? found : null;
    } catch (JsonProcessingException notOurs) {
      return null;
    }
  }

  /** Puts this in place of any earlier migration's header. */
  public Headers addTo(Headers headers) {
    return headers.remove(HEADER).add(HEADER, Json.line(this).getBytes(UTF_8));
  }

  private boolean isWhole() {
    return rules != null
        && fate != null
        && (fate == Fate.REJECTED) == (rejection != null)
        && (rejection == null || (rejection.reason != null && rejection.message != null));
  }
}
