package dev.coppice.history.audit;

import static dev.coppice.network.Change.upsert;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.coppice.MemoryCluster;
import dev.coppice.MemoryDeployment;
import dev.coppice.history.Diverged;
import dev.coppice.history.Divergence;
import dev.coppice.history.Divergence.Kind;
import dev.coppice.history.Progress;
import dev.coppice.network.Change;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Recommendation;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Plants one fault at a time in a history that the service's own topology wrote. */
class TamperTest {
  static final List<NetworkEvent> EVENTS =
      List.of(
          event("e1", upsert("hub").withCost("10")),
          event("e2", upsert("a").withParent("hub").withProfit("9").withCost("1")),
          event("e3", upsert("b").withParent("hub").withProfit("8").withCost("1")),
          event("e4", upsert("a").withLabel("Mill Lane")),
          event("e5", upsert("b").withProfit("0")),
          event("bad", Change.remove("nowhere")),
          event("e6", upsert("hub").withProfit("1")));

  /** The topics to tamper with. */
  private record Logs(
      MemoryDeployment source,
      List<MemoryCluster.Entry> events,
      List<MemoryCluster.Entry> recommendations,
      List<MemoryCluster.Entry> plans,
      List<MemoryCluster.Entry> rejections) {}

  static Stream<Arguments> faults() {
    return Stream.of(
        fault(
            "an edited label",
            Kind.EDITED_EVENT,
            4,
            3,
            f -> edit(f, 3, event("e4", upsert("a").withLabel("Mile Lane")))),
        fault(
            "an edited amount",
            Kind.WRONG_OUTCOME,
            2,
            1,
            f ->
                edit(
                    f,
                    1,
                    event("e2", upsert("a").withParent("hub").withProfit("7").withCost("1")))),
        fault("a dropped event", Kind.DROPPED_EVENT, 4, 3, f -> f.events.remove(3)),
        fault("a dropped last event", Kind.DROPPED_EVENT, 6, 6, f -> f.events.remove(6)),
        fault(
            "two swapped events", Kind.SWAPPED_EVENTS, 3, 2, f -> Collections.swap(f.events, 2, 3)),
        fault("a forged recommendation", Kind.WRONG_OUTCOME, 3, 2, TamperTest::forge),
        fault(
            "a missing recommendation",
            Kind.MISSING_OUTCOME,
            3,
            2,
            f -> f.recommendations.remove(2)),
        fault(
            "a missing last recommendation",
            Kind.MISSING_OUTCOME,
            6,
            6,
            f -> f.recommendations.remove(5)),
        fault(
            "a doubled recommendation",
            Kind.DOUBLED_OUTCOME,
            3,
            2,
            f -> f.recommendations.add(3, f.recommendations.get(2))),
        fault(
            "a doubled last recommendation",
            Kind.DOUBLED_OUTCOME,
            6,
            6,
            f -> f.recommendations.add(f.recommendations.get(5))),
        fault("a missing rejection", Kind.MISSING_OUTCOME, 5, 5, f -> f.rejections.clear()),
        fault(
            "a doubled rejection",
            Kind.DOUBLED_OUTCOME,
            6,
            5,
            f -> f.rejections.add(f.rejections.get(0))),
        fault("a stale plans entry", Kind.STALE_PLAN_ENTRY, 6, 2, f -> f.plans.remove(3)),
        fault("a missing plans entry", Kind.STALE_PLAN_ENTRY, 6, 3, f -> f.plans.remove(1)));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("faults")
  void theAuditNames(
      String name,
      Kind kind,
      long version,
      long offset,
      Consumer<Logs> tamper,
      @TempDir Path folder) {
    try (MemoryDeployment source = new MemoryDeployment(folder)) {
      EVENTS.forEach(source::send);
      MemoryCluster cluster = source.cluster;
      Logs logs =
          new Logs(
              source,
              cluster.log(source.topics.events()),
              cluster.log(source.topics.recommendations()),
              cluster.log(source.topics.plans()),
              cluster.log(source.topics.rejections()));
      tamper.accept(logs);
      cluster.committed[0] = logs.events.size();
      for (String only : Arrays.asList(null, "north")) {
        assertThatThrownBy(() -> new Audit(source.logs, only, false, List.of()).run(Progress.NONE))
            .isInstanceOfSatisfying(
                Diverged.class,
                diverged -> {
                  Divergence found = diverged.divergence();
                  assertThat(
                          List.of(found.kind(), found.networkId(), found.version(), found.offset()))
                      .containsExactly(kind, "north", version, offset);
                  assertThat(found.expected()).isNotEmpty().isNotEqualTo(found.found());
                });
      }
    }
  }

  private static Arguments fault(
      String name, Kind kind, long version, long offset, Consumer<Logs> tamper) {
    return arguments(name, kind, version, offset, tamper);
  }

  private static void edit(Logs forgery, int index, NetworkEvent event) {
    forgery.events.set(index, forgery.events.get(index).withValue(forgery.source.encode(event)));
  }

  private static void forge(Logs forgery) {
    MemoryCluster.Entry entry = forgery.recommendations.get(2);
    Recommendation real =
        forgery.source.logs.serdes().recommendations().read(entry.value(), entry.headers());
    Recommendation forged = real.withLists(real.added(), List.of("a"), real.nodes(), 1, 1);
    forgery.recommendations.set(
        2,
        entry.withValue(
            forgery.source.logs.serdes().recommendations().write(forged, new RecordHeaders())));
  }

  static NetworkEvent event(String eventId, Change... changes) {
    return NetworkEvent.of("north", changes).withEventId(eventId);
  }
}
