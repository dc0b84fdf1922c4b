package dev.coppice.history.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.MemoryCluster;
import dev.coppice.MemoryDeployment;
import dev.coppice.network.Recommendation;
import dev.coppice.wire.kafka.PartPlace;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.kafka.common.TopicPartition;

/** What the service has committed, deleted or not, and what deletions excuse. */
final class Truth {
  /** A committed recommendation's first record. */
  record Seen(Recommendation head, int partition, int offset) {}

  private final MemoryDeployment deployment;
  private final Map<String, List<Seen>> versions = new TreeMap<>();
  private final Map<String, Long> floors = new HashMap<>();
  private final int[] read;

  /** Whether something has expired that the service has not had the time to replace. */
  private boolean isWounded;

  /**
   * Whether anything has been deleted but what {@code snapshot} allowed, rejections and receipts
   * apart.
   */
  boolean hasExpired;

  Truth(MemoryDeployment deployment) {
    this.deployment = deployment;
    read = new int[deployment.logs.layout().partitions()];
  }

  /** By network, in order. */
  Map<String, List<Seen>> versions() {
    String topic = deployment.topics.recommendations();
    for (int p = 0; p < read.length; p++) {
      for (long end = deployment.cluster.stableEnd(new TopicPartition(topic, p));
          read[p] < end;
          read[p]++) {
        MemoryCluster.Entry entry = deployment.cluster.log(topic, p).get(read[p]);
        Recommendation r =
            entry.isHidden()
                ? null
                : deployment.logs.serdes().recommendations().read(entry.value(), entry.headers());
        if (r != null && r.part() == 1) {
          List<Seen> own = versions.computeIfAbsent(r.networkId(), id -> new ArrayList<>());
          own.add(new Seen(r, p, read[p]));
          assertThat(r.version()).isEqualTo(own.size());
          // A part of its event expired while it waited.
          isWounded |=
              PartPlace.firstOffset(PartPlace.of(entry.headers()), Long.MAX_VALUE)
                      < start(deployment.topics.events(), p)
                  && hasExpired;
        }
      }
    }
    return versions;
  }

  boolean isWounded() {
    versions();
    return isWounded;
  }

  void expired() {
    isWounded = true;
    hasExpired = true;
  }

  List<Seen> of(String networkId) {
    return versions().getOrDefault(networkId, List.of());
  }

  /** Earlier versions than this may be gone, and this one may rest on its snapshot alone. */
  long floor(String networkId) {
    return floors.getOrDefault(networkId, 0L);
  }

  /**
   * The service has written new snapshots, and what was published before may have lost its history.
   */
  void healed() {
    versions().forEach((id, own) -> floors.put(id, (long) own.size()));
    isWounded = false;
  }

  /** The versions before this offset of a partition's recommendations have lost their history. */
  void raiseFloors(int partition, long offset) {
    versions()
        .forEach(
            (id, own) ->
                floors.merge(
                    id,
                    own.stream()
                        .filter(seen -> seen.partition() == partition && seen.offset() < offset)
                        .count(),
                    Math::max));
  }

  boolean isCut(int partition) {
    return start(deployment.topics.events(), partition) > 0
        || start(deployment.topics.recommendations(), partition) > 0;
  }

  boolean isCut() {
    return IntStream.range(0, read.length).anyMatch(this::isCut);
  }

  long start(String topic, int partition) {
    return deployment.cluster.start(new TopicPartition(topic, partition));
  }
}
