package dev.coppice.bridge;

import dev.coppice.bridge.tree.Exclusion;
import dev.coppice.bridge.tree.ExclusionReport;
import dev.coppice.bridge.tree.NetworkTable;
import dev.coppice.bridge.tree.RootChoice;
import dev.coppice.bridge.tree.Row;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.model.Text;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps one network equal to its rows: decides what the next event is, and what each outcome means.
 *
 * <p>One event is under way at a time, and each edit expects the version that the one before it
 * made. So an edit never applies to a network that someone else has changed. It is rejected
 * instead, and the next event replaces the network. Times are in milliseconds since 1970.
 */
final class NetworkSync {
  /**
   * What outlives the process, beside the rows.
   *
   * @param version that the bridge's last accepted event made, or 0 before the first
   * @param unanswered the id of the event that has no outcome yet
   * @param behind whether the network will lack something even after that event
   */
  record Saved(
      String networkId,
      long version,
      @Nullable String unanswered,
      boolean behind,
      RootChoice roots) {}

  private static final Logger LOG = LoggerFactory.getLogger(Bridge.class);
  private static final long FIRST_RETRY_MILLIS = 5_000;
  private static final long LONGEST_RETRY_MILLIS = 3_600_000;

  final String networkId;
  private final NetworkTable table;
  private final BridgeMeters meters;
  private final long startedAt;
  private Map<Exclusion, Integer> excluded = Map.of();
  private long version;
  private @Nullable String unanswered;
  private boolean edited;
  private boolean mustReplace;
  private boolean lastWasReplace;
  private boolean othersEdited;
  private long retryMillis;
  private long notBefore;
  private @Nullable Long nodeLimit;

  NetworkSync(Saved saved, BridgeMeters meters, long now) {
    this.networkId = saved.networkId();
    this.table = new NetworkTable(saved.roots());
    this.meters = meters;
    this.startedAt = now;
    version = saved.version();
    unanswered = saved.unanswered();
    // Which edits were not yet sent is not stored, so after a restart all rows go.
    mustReplace = saved.behind();
  }

  static Saved unknown(String networkId) {
    return new Saved(networkId, 0, null, false, RootChoice.NONE);
  }

  Saved saved() {
    return new Saved(networkId, version, unanswered, isBehind(), table.roots());
  }

  /** Adds a stored row. */
  void restore(Row row) {
    table.change(null, row);
  }

  /** Takes the stored rows for what the network has, unless it was behind. */
  void finishRestore() {
    if (!mustReplace) {
      update(true);
    }
    if (unanswered != null) {
      meters.unanswered.put(networkId, startedAt);
    }
  }

  void change(@Nullable Row before, @Nullable Row after) {
    table.change(before, after);
    edited = true;
  }

  void replaceWhole() {
    mustReplace = true;
  }

  /** Whether the service rejected the whole table, and has accepted nothing since. */
  boolean isRejected() {
    return retryMillis > 0 && (isBehind() || isWaitingForOutcome());
  }

  boolean isBehind() {
    return edited || mustReplace;
  }

  boolean isWaitingForOutcome() {
    return unanswered != null;
  }

  /**
   * Whether a rejected table must wait to be sent again. One that was too large goes once it fits.
   */
  boolean isBackingOff(long now) {
    if (now < notBefore && edited) {
      update(false);
      edited = false;
      if (nodeLimit != null && table.size() <= nodeLimit) {
        notBefore = now;
      }
    }
    return now < notBefore;
  }

  /** The event that brings the network up to the rows, or null if it needs none. */
  @Nullable NetworkEvent nextEvent(long now) {
    boolean wasEmpty = !mustReplace && table.size() == 0;
    NetworkTable.Update update = update(mustReplace);
    if (update.changes().isEmpty() && othersEdited) {
      // There is no edit whose rejection would bring the repair.
      wasEmpty = false;
      update = update(true);
    }
    edited = false;
    mustReplace = false;
    // Rows without a root make no network, and leave one of that id alone.
    if (update.changes().isEmpty() && (!update.replace() || wasEmpty || version == 0)) {
      return null;
    }
    unanswered = "bridge-" + UUID.randomUUID();
    lastWasReplace = update.replace();
    meters.sent(update.replace());
    meters.unanswered.put(networkId, now);
    NetworkEvent event = NetworkEvent.of(networkId, update.changes()).withEventId(unanswered);
    return update.replace() ? event.replacing() : event.withExpectedVersion(version);
  }

  void onAnswer(Answer answer, long now) {
    String rejection = answer.rejection();
    // A record that the service could not decode is rejected without its event id.
    boolean ours =
        unanswered != null
            && (unanswered.equals(answer.eventId())
                || (rejection != null && answer.eventId() == null));
    if (ours) {
      unanswered = null;
      meters.unanswered.remove(networkId);
      if (rejection == null) {
        version = answer.version();
        retryMillis = 0;
        othersEdited = false;
      } else {
        nodeLimit = answer.nodeLimit();
        onRejection(rejection, now);
      }
    } else if (rejection == null
        && unanswered == null
        && version > 0
        && answer.version() > version) {
      onOthersEdit(answer);
    }
  }

  private void onRejection(String rejection, long now) {
    meters.rejected();
    mustReplace = true;
    if (lastWasReplace) {
      retryMillis = Math.min(Math.max(2 * retryMillis, FIRST_RETRY_MILLIS), LONGEST_RETRY_MILLIS);
      notBefore = now + retryMillis;
    }
    LOG.warn(
        "{}The service rejected the bridge's event, {} {}",
        prefix(),
        lastWasReplace
            ? "which held the whole table. It is sent again in " + retryMillis / 1000 + " s."
            : "most likely because someone else edited the network. Repairing the network from the table.",
        Text.printable(rejection));
  }

  /** Repairing at once would undo each edit in turn with another bridge on the same network. */
  private void onOthersEdit(Answer answer) {
    if (answer.timestamp() < startedAt && !mustReplace) {
      mustReplace = true;
      LOG.warn(
          "{}Someone else edited the network while this bridge was stopped (version {}). Repairing the network from the table.",
          prefix(),
          answer.version());
    } else if (!othersEdited && !mustReplace) {
      LOG.warn(
          "{}Someone else edited the network (version {}). The table's next edit will make the network equal to the table again.",
          prefix(),
          answer.version());
    }
    othersEdited = true;
  }

  private NetworkTable.Update update(boolean whole) {
    int sizeBefore = table.size();
    NetworkTable.Update update = table.update(whole);
    meters.rowsEntered(table.size() - sizeBefore);
    ExclusionReport report = update.report();
    if (report != null) {
      report.news().forEach(line -> LOG.warn("{}{}", prefix(), line));
      if (report.counts().isEmpty() && !excluded.isEmpty()) {
        LOG.warn("{}No row waits or is refused any more.", prefix());
      }
      meters.exclusionsChanged(excluded, report.counts());
      excluded = report.counts();
    }
    return update;
  }

  private String prefix() {
    return networkId.equals(Row.NO_NETWORK)
        ? "No known network: "
        : "Network " + Text.quote(networkId) + ": ";
  }
}
