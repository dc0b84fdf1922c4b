package dev.coppice.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.coppice.Deployment;
import dev.coppice.network.Change;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Outcome;
import dev.coppice.network.Recommendation;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class CoppiceClientIT {
  private static Deployment deployment;

  @BeforeAll
  static void start() {
    deployment = Deployment.started(1);
  }

  @AfterAll
  static void stop() {
    deployment.close();
  }

  private static NetworkEvent root(String networkId, String label) {
    return NetworkEvent.of(networkId, Change.upsert("root").withCost("1").withLabel(label));
  }

  @Test
  void aFailureReachesTheCallThatCausedItAndNoOther() {
    CoppiceClient client = deployment.client();
    List<Outcome> others = new ArrayList<>();
    // The other thread publishes after the oversized event has failed, and before its call ends.
    Iterable<NetworkEvent> events =
        () ->
            Stream.of(0, 1)
                .peek(
                    step -> {
                      if (step == 1) {
                        others.add(
                            CompletableFuture.supplyAsync(
                                    () -> deployment.publish(root("sound", "ok")))
                                .join());
                      }
                    })
                .map(step -> root("huge", step == 0 ? "x".repeat(5 << 20) : "ok"))
                .iterator();
    assertThatThrownBy(() -> client.send(events))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContainingAll("too large", "'huge'");
    assertThat(others).singleElement().isInstanceOf(Recommendation.class);
    assertThat(deployment.accept(root("huge", "ok")).version()).isEqualTo(1);
  }

  @Test
  void threadsThatPublishAtOnceEachGetTheirOwnOutcome() {
    CoppiceClient client = deployment.client();
    ExecutorService threads = Executors.newFixedThreadPool(6);
    try {
      IntStream.range(0, 30)
          .mapToObj(
              i ->
                  CompletableFuture.runAsync(
                      () -> {
                        NetworkEvent event =
                            root("shared", i % 5 == 0 ? "x".repeat(5 << 20) : "ok")
                                .withEventId("e" + i);
                        if (i % 5 == 0) {
                          assertThatThrownBy(() -> client.publish(event, Deployment.PATIENCE))
                              .hasMessageContaining("too large");
                        } else {
                          assertThat(client.publish(event, Deployment.PATIENCE).eventId())
                              .isEqualTo("e" + i);
                        }
                      },
                      threads))
          .toList()
          .forEach(CompletableFuture::join);
    } finally {
      threads.shutdown();
    }
  }

  @Test
  void aLoneSurrogateIsRefusedByEveryCall() {
    CoppiceClient client = deployment.client();
    assertThatThrownBy(() -> deployment.publish(root("text", "\ud83c")))
        .hasMessageContaining("label");
    assertThatThrownBy(() -> client.send(List.of(root("text", "ok").withEventId("\udf33"))))
        .hasMessageContaining("event id");
    assertThatThrownBy(() -> client.subscribe("\ud83c")).hasMessageContaining("network id");
    assertThat(deployment.accept(root("text", "ok")).version()).isEqualTo(1);
  }

  @Test
  void thePartsOfEachUploadShareAMarkOfTheirOwn() {
    List<Change> changes = new ArrayList<>(root("large", "ok").changes());
    for (int i = 0; i < 700; i++) {
      changes.add(
          Change.upsert("n" + i).withParent("root").withCost("1").withLabel("x".repeat(1000)));
    }
    NetworkEvent event = NetworkEvent.of("large", changes).withEventId("same").replacing();
    deployment.accept(event);
    deployment.accept(event);
    List<UUID> marks =
        deployment.records(deployment.cluster.topics().events()).stream()
            .map(record -> record.headers().lastHeader("coppice.upload"))
            .filter(Objects::nonNull)
            .map(header -> UUID.fromString(new String(header.value(), UTF_8)))
            .toList();
    assertThat(marks).containsExactly(marks.get(0), marks.get(0), marks.get(2), marks.get(2));
    assertThat(marks.get(0)).isNotEqualTo(marks.get(2));
  }
}
