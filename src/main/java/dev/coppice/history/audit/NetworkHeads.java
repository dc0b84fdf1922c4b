package dev.coppice.history.audit;

import dev.coppice.history.Divergence;
import dev.coppice.network.Recommendation;
import dev.coppice.network.model.NetworkHead;
import dev.coppice.network.model.Text;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The version and hash of each network of one partition, as far as the audit has come and knows
 * them. It holds each against the checkpoint.
 */
final class NetworkHeads {
  private final AuditStart start;
  private final Audit.Shared shared;
  private final Map<String, Checkpoint> heads = new HashMap<>();
  private final Map<String, Checkpoint> unmet = new TreeMap<>(Text.ORDER);
  private final Map<String, Long> lastOffsets = new HashMap<>();

  /** Networks that exist, at a version that is not known. */
  private final Set<String> unknown = new HashSet<>();

  /** Whether any other network without a head has had no event. */
  private boolean complete;

  NetworkHeads(AuditStart start, Audit.Shared shared) {
    this.start = start;
    this.shared = shared;
    ResumePoint.Partition place = start.place();
    if (place == null) {
      unmet.putAll(start.checkpoints());
      complete = !start.isCut();
    } else {
      heads.putAll(start.checkpoints());
      unknown.addAll(place.skipped());
      complete = !place.incomplete();
    }
  }

  /** Version 0 for a network that has had no event, and null if that is not known. */
  @Nullable Checkpoint of(String networkId) {
    Checkpoint head = heads.get(networkId);
    return head != null || !complete || unknown.contains(networkId)
        ? head
        : Checkpoint.of(NetworkHead.start(networkId));
  }

  /** Those of the networks that have had an event. */
  Collection<Checkpoint> all() {
    return heads.values();
  }

  Set<String> unknown() {
    return unknown;
  }

  boolean isComplete() {
    return complete;
  }

  /** An index has named every network. */
  void completed() {
    complete = true;
  }

  /** The offset of the network's last event that the audit has met, or 0. */
  long lastOffset(String networkId) {
    return lastOffsets.getOrDefault(networkId, 0L);
  }

  void published(Recommendation r) {
    lastOffsets.put(r.networkId(), r.sourceOffset());
    set(Checkpoint.of(r));
  }

  void set(Checkpoint head) {
    String id = head.networkId();
    heads.put(id, head);
    unknown.remove(id);
    Checkpoint pinned = unmet.isEmpty() ? null : unmet.get(id);
    if (pinned == null || pinned.version() > head.version()) {
      return;
    }
    unmet.remove(id);
    if (pinned.version() < head.version()) {
      shared
          .unchecked()
          .add(
              "The checkpoint of "
                  + Text.quote(id)
                  + " at version "
                  + pinned.version()
                  + ", as the audit starts at version "
                  + head.version()
                  + ".");
    } else if (pinned.historyHash().equals(head.historyHash())) {
      shared.tally().checkpoints++;
    } else {
      throw start.diverged(
          Divergence.Kind.REWRITTEN,
          id,
          head.version(),
          lastOffset(id),
          null,
          pinned.historyHash(),
          head.historyHash());
    }
  }

  /** Call at the end, for the checkpoints that were never met. */
  void finish() {
    for (Checkpoint missed : unmet.values()) {
      String id = missed.networkId();
      Checkpoint head = of(id);
      if (head != null) {
        throw start.diverged(
            Divergence.Kind.CUT_OFF,
            id,
            missed.version(),
            lastOffset(id),
            null,
            "version " + missed.version() + " with the hash " + missed.historyHash(),
            "a history that ends at version " + head.version());
      }
      unknown.add(id);
    }
  }
}
