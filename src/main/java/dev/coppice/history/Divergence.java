package dev.coppice.history;

import org.jspecify.annotations.Nullable;

/**
 * The first place where the topics differ from what the events imply.
 *
 * @param version the version at stake, where there is one
 * @param offset in {@code topic}
 * @param field the field that differs, where one does
 */
public record Divergence(
    Kind kind,
    @Nullable String networkId,
    @Nullable Long version,
    String topic,
    int partition,
    long offset,
    @Nullable String field,
    String expected,
    String found) {

  /** The likeliest cause. The topics show that two records disagree, not which one was altered. */
  public enum Kind {
    HISTORY_DELETED(
        "The start of the history has been deleted, and no snapshot remains to go on from."),
    DROPPED_EVENT("An outcome was published for an event that is not in the log."),
    SWAPPED_EVENTS("Two events are not in the order in which they were processed."),
    WRONG_EVENT("The outcome at this offset was published for another event."),
    EDITED_EVENT("The result is the same but the hash is not: the event or the hash was altered."),
    WRONG_OUTCOME(
        "The published outcome is not what the event gives: it was forged, or the event was edited."),
    MISSING_OUTCOME("An event that the service has passed has no outcome."),
    DOUBLED_OUTCOME("An event has more than one outcome."),
    UNREADABLE_OUTCOME("A record among the outcomes cannot be read as one."),
    NOT_OPTIMAL("The decision procedure refutes the plan."),
    WRONG_PASS_ON("A misplaced event was not passed on exactly once and unchanged."),
    STALE_PLAN_ENTRY("The plans topic differs from the final plan."),
    WRONG_SNAPSHOT(
        "A snapshot or its index is not what the events give. Delete the snapshots and index topics and restart the service, which writes them again."),
    CUT_OFF("The history ends before the checkpoint."),
    REWRITTEN("The history has another hash than the checkpoint.");

    private final String meaning;

    Kind(String meaning) {
      this.meaning = meaning;
    }

    public String meaning() {
      return meaning;
    }
  }
}
