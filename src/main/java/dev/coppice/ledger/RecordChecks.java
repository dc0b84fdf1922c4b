package dev.coppice.ledger;

import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Reason;
import dev.coppice.network.model.Limits;
import dev.coppice.network.model.Refusal;
import java.util.Objects;

/** What one record must satisfy by itself, before it is applied or staged. */
final class RecordChecks {
  private RecordChecks() {}

  /** Whether a record is an event by itself. Refuses part numbers that make no sense. */
  static boolean isWhole(NetworkEvent event) {
    int parts = Objects.requireNonNullElse(event.parts(), 1);
    int part = Objects.requireNonNullElse(event.part(), parts == 1 ? 1 : 0);
    if (part < 1 || part > parts) {
      throw new Refusal(
          Reason.INVALID_PARTS,
          "The record is part "
              + event.part()
              + " of "
              + event.parts()
              + ". Give both fields, with part from 1 to parts, or neither.");
    }
    if (parts > 1 && event.eventId() == null) {
      throw new Refusal(
          Reason.INVALID_PARTS,
          "The record is part "
              + part
              + " of "
              + parts
              + " but has no eventId. Give all parts the same one.");
    }
    if (parts > Limits.EVENT_PARTS) {
      throw new Refusal(
          Reason.TOO_MANY_PARTS,
          "The event has "
              + parts
              + " parts. Use at most "
              + Limits.EVENT_PARTS
              + ", or several events.");
    }
    return parts == 1;
  }

  static void checkRecordSize(int length) {
    if (length > Limits.RECORD_BYTES) {
      throw tooLarge(length);
    }
  }

  static Refusal tooLarge(int length) {
    return new Refusal(
        Reason.EVENT_TOO_LARGE,
        "The record has "
            + length
            + " bytes, and the limit is "
            + Limits.RECORD_BYTES
            + ". Send the event in smaller parts.");
  }
}
