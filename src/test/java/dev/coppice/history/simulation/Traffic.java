package dev.coppice.history.simulation;

import static dev.coppice.network.Change.upsert;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.MemoryDeployment;
import dev.coppice.config.Topics;
import dev.coppice.network.Change;
import dev.coppice.network.Model;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.RandomEvents;
import dev.coppice.network.model.Node;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Seeded events of every kind for a few networks or for many, and a model of what each must become.
 */
final class Traffic {
  /** One version of a network, by the model. */
  record Version(Map<String, Node> nodes, Model.Solved solved) {}

  /** Each network keeps to one route, so that the order of its events is known. */
  private enum Route {
    HOME,
    MISPLACED,
    KEYLESS
  }

  private final class Source {
    final String id;
    final Route route =
        random.nextInt(3) > 0 ? Route.HOME : List.of(Route.values()).get(random.nextInt(3));
    final Model model = new Model();
    final List<Version> versions = new ArrayList<>();
    final RandomEvents events;
    final Deque<NetworkEvent> unsentParts = new ArrayDeque<>();
    NetworkEvent inParts;

    Source(String id) {
      this.id = id;
      events = new RandomEvents(id, model, random.nextLong(), 12, 6, true);
    }
  }

  private final MemoryDeployment deployment;
  private final SplittableRandom random;
  private final Map<String, Source> sources = new LinkedHashMap<>();
  private final List<Source> few = new ArrayList<>();
  private int count;

  Traffic(MemoryDeployment deployment, SplittableRandom random) {
    this.deployment = deployment;
    this.random = random;
    addNetwork("first");
  }

  List<String> networks() {
    return List.copyOf(sources.keySet());
  }

  String anyNetwork() {
    return random.nextInt(4) == 0 ? networks().get(random.nextInt(sources.size())) : any().id;
  }

  /** Version 0 is empty. */
  Version version(String networkId, long version) {
    return version == 0
        ? new Version(Map.of(), new Model().solve())
        : sources.get(networkId).versions.get((int) version - 1);
  }

  void sendSome() {
    for (int i = random.nextInt(1, 7); i > 0; i--) {
      int dice = random.nextInt(100);
      Source source =
          dice < 8 ? addNetwork("net-" + count++) : dice < 14 ? sources.get(anyNetwork()) : any();
      if (dice >= 94) {
        send(source, "neither JSON nor Avro".getBytes(UTF_8));
      } else if (dice >= 72) {
        sendPart(source);
      } else {
        sendWhole(source, source.events.next());
      }
    }
  }

  /** Enough bytes to make a busy task store an index. */
  void sendBulk() {
    for (int i = random.nextInt(1, 5); i > 0; i--) {
      Source source = any();
      String node = source.model.nodes().keySet().stream().findFirst().orElse("nowhere");
      sendWhole(
          source,
          NetworkEvent.of(
              source.id,
              Collections.nCopies(120, upsert(node).withLabel("x".repeat(990) + count))));
    }
  }

  /** Enough networks that their index is stored as changes. */
  void sendCrowd() {
    for (int i = 0; i < 130; i++) {
      Source source = new Source("c".repeat(240) + count++);
      sources.put(source.id, source);
      sendWhole(source, NetworkEvent.of(source.id, upsert("hub").withCost("1")));
    }
  }

  /** A plan whose recommendation takes several records. */
  void sendWide() {
    List<Change> changes = new ArrayList<>(List.of(upsert("hub").withCost("1")));
    IntStream.range(0, 1700)
        .forEach(
            i ->
                changes.add(
                    upsert("w".repeat(240) + i).withParent("hub").withProfit("1").withCost("0")));
    Source source = new Source("wide-" + count++);
    sources.put(source.id, source);
    sendWhole(source, NetworkEvent.of(source.id, changes));
  }

  /** Call when more than an hour has passed since the service settled the last part. */
  void abandonParts() {
    sources.values().forEach(source -> source.unsentParts.clear());
  }

  private Source addNetwork(String id) {
    Source source = new Source(id);
    sources.put(id, source);
    few.add(source);
    return source;
  }

  /** The early ones go quiet. */
  private Source any() {
    return few.get(Math.max(random.nextInt(few.size()), random.nextInt(few.size())));
  }

  private void sendWhole(Source source, NetworkEvent event) {
    send(source, deployment.encode(event.withEventId("e".repeat(source.id.length()) + count++)));
    apply(source, event);
  }

  private void sendPart(Source source) {
    if (source.unsentParts.isEmpty()) {
      NetworkEvent event = source.events.next().withEventId("parts-" + count++);
      int parts = random.nextInt(2, 4);
      int filled = random.nextInt(parts) + 1;
      for (int part = 1; part <= parts; part++) {
        NetworkEvent one = event.asPart(part, parts, part == filled ? event.changes() : List.of());
        if (random.nextBoolean()) {
          source.unsentParts.addFirst(one);
        } else {
          source.unsentParts.addLast(one);
        }
      }
      source.inParts = event;
    }
    NetworkEvent part = source.unsentParts.remove();
    send(source, deployment.encode(part));
    if (source.unsentParts.isEmpty()) {
      apply(source, source.inParts);
      if (random.nextInt(4) == 0 && part.part() > 1) {
        // A late repeat, which only the second rules reject.
        send(source, deployment.encode(part));
      }
    }
  }

  private static void apply(Source source, NetworkEvent event) {
    if (source.model.apply(event)) {
      source.versions.add(new Version(source.model.nodes(), source.model.solve()));
    }
  }

  private void send(Source source, byte[] value) {
    int partitions = deployment.logs.layout().partitions();
    int home = Topics.home(source.id, partitions);
    deployment.produce(
        source.route == Route.HOME ? home : (home + 1) % partitions,
        source.route == Route.KEYLESS ? null : source.id,
        value);
  }
}
