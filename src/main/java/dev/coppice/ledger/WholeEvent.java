package dev.coppice.ledger;

import dev.coppice.network.Change;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Reason;
import dev.coppice.network.model.Refusal;
import dev.coppice.network.model.RulesVersion;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** An event's own fields, and the changes of all its records. */
public record WholeEvent(NetworkEvent header, Collection<Change> changes) {
  /** One record of an event, decoded by these rules. */
  public record Part(LogRecord record, NetworkEvent event, RulesVersion rules) {}

  /**
   * Stages the parts of one event by themselves, as a ledger would. It throws a {@link Refusal}
   * unless the last of them, and no other, completes the event.
   */
  public static final class Joiner {
    private final PartStaging staging =
        new PartStaging(new InMemoryPartStore(() -> true), abandoned -> {});

    public void add(Part part) {
      if (stage(part) != null) {
        throw notOneEvent();
      }
    }

    public WholeEvent finish(Part last) {
      StagedEvent complete = stage(last);
      if (complete == null) {
        throw notOneEvent();
      }
      return new WholeEvent(complete.header(), staging.changes(complete));
    }

    private @Nullable StagedEvent stage(Part part) {
      if (RecordChecks.isWhole(part.event())) {
        throw notOneEvent();
      }
      return staging.add(
          part.event(),
          PartNote.of(part.event(), part.record().headers(), part.rules()),
          part.record().source());
    }

    private static Refusal notOneEvent() {
      return new Refusal(Reason.INVALID_PARTS, "These records are not the parts of one event.");
    }
  }
}
