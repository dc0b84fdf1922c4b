package example;

import static dev.coppice.network.Change.upsert;

import dev.coppice.client.CoppiceClient;
import dev.coppice.client.Subscription;
import dev.coppice.network.Network;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Outcome;
import dev.coppice.network.Recommendation;
import dev.coppice.network.Rejection;
import java.time.Duration;
import java.util.Map;

/** Solves a tree in memory, then publishes it to a running service and follows its plan. */
public final class Example {
  private Example() {}

  public static void main(String[] args) {
    NetworkEvent survey =
        NetworkEvent.of(
                "north",
                upsert("exchange").withCost("5000"),
                upsert("high-street").withParent("exchange").withProfit("2400").withCost("1000"),
                upsert("mill-lane").withParent("exchange").withProfit("100").withCost("310.5"))
            .replacing();
    print("solved here", new Network("north").apply(survey));

    Map<String, String> env = System.getenv();
    Map<String, String> settings =
        Map.of(
            "bootstrap.servers", env.getOrDefault("COPPICE_BOOTSTRAP_SERVERS", "127.0.0.1:9092"),
            "schema.registry.url",
                env.getOrDefault("COPPICE_SCHEMA_REGISTRY_URL", "http://127.0.0.1:8081"),
            "topic.prefix", env.getOrDefault("COPPICE_TOPIC_PREFIX", "coppice"));
    Duration patience = Duration.ofSeconds(60);
    try (CoppiceClient client = CoppiceClient.connect(settings)) {
      print("published", client.publish(survey, patience));
      try (Subscription north = client.subscribe("north")) {
        client.publish(NetworkEvent.of("north", upsert("mill-lane").withProfit("900")), patience);
        north.poll(patience).ifPresent(next -> System.out.println("plan now: " + north.plan()));
      }
    }
  }

  private static void print(String step, Outcome outcome) {
    if (outcome instanceof Recommendation plan) {
      System.out.println(step + ": " + plan.nodes() + ", profit " + plan.profit());
    } else if (outcome instanceof Rejection rejection) {
      System.out.println(step + ": " + rejection.message());
    }
  }
}
