package dev.coppice.history.simulation;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.MemoryCluster;
import dev.coppice.MemoryDeployment;
import dev.coppice.config.Topics;
import dev.coppice.history.NetworkReplay;
import dev.coppice.history.Progress;
import dev.coppice.network.Change;
import dev.coppice.network.Network;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Recommendation;
import dev.coppice.network.Rejection;
import dev.coppice.network.model.Node;
import dev.coppice.network.model.PlanEntry;
import dev.coppice.snapshot.PartitionIndex;
import dev.coppice.snapshot.Snapshot;
import dev.coppice.snapshot.SnapshotReader;
import dev.coppice.wire.serde.Serdes;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.kafka.common.header.internals.RecordHeaders;

/** Plants one fault in what remains of a history, where that is enough to prove it one. */
final class Forger {
  /** The first kinds add a record, which a resumed audit must find too. */
  enum Kind {
    NEXT_VERSION,
    JUNK,
    PLAN_ENTRY,
    PLAN_TOMBSTONE,
    MOVED_INDEX,
    SNAPSHOT,
    DOUBLED_REJECTION,
    EDITED_FIGURE,
    EDITED_EVENT,
    DROPPED_RECOMMENDATION,
    DROPPED_REJECTION;

    boolean adds() {
      return compareTo(DOUBLED_REJECTION) <= 0;
    }
  }

  private final MemoryDeployment deployment;
  private final MemoryCluster cluster;
  private final Topics topics;
  private final Serdes serdes;
  private final Truth truth;
  private final SplittableRandom random;

  Forger(MemoryDeployment deployment, Truth truth, SplittableRandom random) {
    this.deployment = deployment;
    this.truth = truth;
    this.random = random;
    cluster = deployment.cluster;
    topics = deployment.topics;
    serdes = deployment.logs.serdes();
  }

  /** Returns false if the network's history gives no occasion for it. */
  boolean plant(Kind kind, String id) {
    List<Truth.Seen> own = truth.of(id);
    if (own.isEmpty()) {
      return false;
    }
    Truth.Seen last = own.get(own.size() - 1);
    int p = last.partition();
    // An earlier version may rest on trust.
    Truth.Seen vouched =
        own.size() > truth.floor(id)
            ? own.get(random.nextInt((int) truth.floor(id), own.size()))
            : null;
    return switch (kind) {
      case NEXT_VERSION -> nextVersion(last);
      case JUNK ->
          append(
              random.nextBoolean() ? topics.recommendations() : topics.rejections(),
              p,
              id,
              new byte[] {7});
      case PLAN_ENTRY ->
          append(
              topics.plans(),
              p,
              Topics.planKey(id, "ghost"),
              serdes
                  .plans()
                  .write(
                      new PlanEntry(id, "ghost", random.nextInt(own.size()) + 1, 0),
                      new RecordHeaders()));
      case PLAN_TOMBSTONE ->
          last.head().nodes() != null
              && !last.head().nodes().isEmpty()
              && append(topics.plans(), p, Topics.planKey(id, last.head().nodes().get(0)), null);
      case MOVED_INDEX -> movedIndex(last);
      case SNAPSHOT -> vouched != null && snapshot(id, p);
      case DOUBLED_REJECTION, DROPPED_REJECTION -> rejection(p, kind == Kind.DROPPED_REJECTION);
      case EDITED_FIGURE ->
          vouched != null
              && replace(
                  topics.recommendations(),
                  p,
                  vouched.offset(),
                  write(
                      copy(
                          vouched.head(),
                          vouched.head().version(),
                          vouched.head().sourceOffset(),
                          "123456")));
      case EDITED_EVENT -> vouched != null && editEvent(p, (int) vouched.head().sourceOffset());
      case DROPPED_RECOMMENDATION ->
          vouched != null
              && (!vouched.equals(last) || mustHaveAnOutcome(last))
              && drop(topics.recommendations(), p, vouched.offset());
    };
  }

  /** Without its receipt, a last part may as well be one that still waits. */
  private boolean mustHaveAnOutcome(Truth.Seen last) {
    int p = last.partition();
    return !truth.isCut(p)
        && truth.start(topics.rejections(), p) == 0
        && (truth.start(topics.receipts(), p) == 0
            || !String.valueOf(last.head().eventId()).startsWith("parts"));
  }

  /** It names the last offset of the events, which may be a marker's, or one that never comes. */
  private boolean nextVersion(Truth.Seen last) {
    long offset = cluster.log(topics.events(), last.partition()).size() - random.nextLong(2);
    return append(
        topics.recommendations(),
        last.partition(),
        last.head().networkId(),
        write(copy(last.head(), last.head().version() + 1, offset, "123456")));
  }

  private boolean movedIndex(Truth.Seen last) {
    try (SnapshotReader reader = new SnapshotReader(cluster, last.partition())) {
      PartitionIndex index = reader.latest();
      if (index == null || index.recommendations() > last.offset()) {
        return false;
      }
      index.passTo(last.offset() + 1L, 0);
      deployment.forgeIndex(last.partition(), index);
      return true;
    }
  }

  /** A label is in no hash and no figure. */
  private boolean snapshot(String id, int partition) {
    try (SnapshotReader reader = new SnapshotReader(cluster, partition);
        NetworkReplay replay = new NetworkReplay(deployment.logs, id, Progress.NONE)) {
      PartitionIndex index = reader.latest();
      if (index == null || index.version(id) != truth.of(id).size()) {
        return false;
      }
      Recommendation latest = replay.advance(Long.MAX_VALUE, Long.MAX_VALUE).recommendation();
      Network real = replay.network();
      deployment.forgeIndex(
          partition,
          index,
          new Snapshot(
              latest,
              Network.restore(
                  real.head(),
                  real.nodes().stream()
                      .map(
                          n ->
                              new Node(
                                  n.id(),
                                  n.parentId(),
                                  n.profit(),
                                  n.cost(),
                                  n.pin(),
                                  "forged",
                                  n.x(),
                                  n.y()))
                      .iterator())));
      return real.size() > 0;
    }
  }

  /**
   * The last rejection, if it is of a whole event that remains, and no deletion could explain its
   * loss.
   */
  private boolean rejection(int p, boolean dropped) {
    List<MemoryCluster.Entry> log = cluster.log(topics.rejections(), p);
    int[] remaining =
        IntStream.range((int) truth.start(topics.rejections(), p), log.size())
            .filter(offset -> !log.get(offset).isHidden())
            .toArray();
    if (remaining.length == 0) {
      return false;
    }
    int offset = remaining[remaining.length - 1];
    Rejection r = serdes.rejections().read(log.get(offset).value(), log.get(offset).headers());
    if (r.sourceOffset() < truth.start(topics.events(), p)
        || String.valueOf(r.eventId()).startsWith("parts")) {
      return false;
    }
    if (!dropped) {
      return log.add(log.get(offset));
    }
    boolean afterRecommendation =
        truth.versions().values().stream()
            .flatMap(List::stream)
            .anyMatch(
                seen ->
                    seen.partition() == p
                        && seen.offset() >= truth.start(topics.recommendations(), p)
                        && seen.head().sourceOffset() < r.sourceOffset());
    boolean afterRejection =
        truth.start(topics.rejections(), p) == 0
            || IntStream.of(remaining)
                .anyMatch(
                    earlier ->
                        earlier < offset
                            && !serdes
                                .rejections()
                                .read(log.get(earlier).value(), log.get(earlier).headers())
                                .reason()
                                .equals("ABANDONED_PARTS"));
    return afterRecommendation && afterRejection && drop(topics.rejections(), p, offset);
  }

  private boolean editEvent(int partition, int offset) {
    MemoryCluster.Entry entry = cluster.log(topics.events(), partition).get(offset);
    NetworkEvent event = serdes.events().read(entry.value(), entry.headers());
    List<Change> changes = new ArrayList<>(event.changes());
    if (changes.isEmpty() || changes.get(0).op() == Change.Op.REMOVE) {
      return false;
    }
    changes.set(0, changes.get(0).withLabel("edited"));
    return replace(
        topics.events(),
        partition,
        offset,
        deployment.encode(event.asPart(event.part(), event.parts(), changes)));
  }

  private static Recommendation copy(
      Recommendation r, long version, long sourceOffset, String profit) {
    return new Recommendation(
        r.networkId(),
        version,
        r.eventId(),
        r.sourcePartition(),
        sourceOffset,
        r.timestamp(),
        r.objective(),
        profit,
        r.cost(),
        r.ratio(),
        r.planSize(),
        r.networkSize(),
        List.of(),
        List.of(),
        r.nodes(),
        1,
        1,
        r.historyHash(),
        r.rulesVersion());
  }

  private byte[] write(Recommendation r) {
    return serdes.recommendations().write(r, new RecordHeaders());
  }

  private boolean append(String topic, int partition, String key, byte[] value) {
    return cluster
        .log(topic, partition)
        .add(
            new MemoryCluster.Entry(
                deployment.clock, key.getBytes(UTF_8), value, new RecordHeaders()));
  }

  private boolean replace(String topic, int partition, int offset, byte[] value) {
    List<MemoryCluster.Entry> log = cluster.log(topic, partition);
    log.set(offset, log.get(offset).withValue(value));
    return true;
  }

  private boolean drop(String topic, int partition, int offset) {
    cluster.log(topic, partition).set(offset, MemoryCluster.Entry.HIDDEN);
    return true;
  }
}
