package dev.coppice.client;

import dev.coppice.config.Topics;
import dev.coppice.history.DeploymentTopics;

/** Lets tests of other packages subscribe to topics in memory. */
public final class Subscriptions {
  private Subscriptions() {}

  public static Subscription open(DeploymentTopics logs, String networkId) {
    return new Subscription(
        logs.cluster(),
        logs.serdes(),
        networkId,
        Topics.home(networkId, logs.layout().partitions()));
  }
}
