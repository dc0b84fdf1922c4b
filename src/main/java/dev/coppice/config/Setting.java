package dev.coppice.config;

import dev.coppice.network.model.Rules;

/** Coppice's own settings, with their defaults. An empty default means unset. */
public enum Setting {
  BOOTSTRAP_SERVERS("bootstrap.servers", "127.0.0.1:9092"),
  SCHEMA_REGISTRY_URL("schema.registry.url", "http://127.0.0.1:8081"),
  SERDE_CLASS("serde.class", ""),
  TOPIC_PREFIX("topic.prefix", "coppice"),
  TOPIC_PARTITIONS("topic.partitions", "4"),
  TOPIC_REPLICATION("topic.replication", ""),
  ALLOW_EXPIRING_EVENTS("allow.expiring.events", "false"),
  MAX_NODES("max.nodes", Integer.toString(Rules.DEFAULT.mostNodes())),
  WHOLE_PLAN_NODES("whole.plan.nodes", Integer.toString(Rules.DEFAULT.wholePlanNodes())),
  SOLVER_CACHE_BYTES("solver.cache.bytes", ""),
  SNAPSHOTS("snapshots", "true"),
  STORE_CHUNKS("store.chunks", ""),
  DATA_DIR("data.dir", "coppice-data"),
  KAFKA_PORT("kafka.port", "9092"),
  REGISTRY_PORT("registry.port", "8081"),
  HTTP_HOST("http.host", "127.0.0.1"),
  HTTP_PORT("http.port", "8080"),
  HTTP_TOKEN("http.token", ""),
  HTTP_ALLOW_OPEN("http.allow.open", "false"),
  HTTP_ALLOW_WRITES("http.allow.writes", "false"),
  LOG_LEVEL("log.level", "WARN");

  private final String key;
  private final String fallback;

  Setting(String key, String fallback) {
    this.key = key;
    this.fallback = fallback;
  }

  public String key() {
    return key;
  }

  String fallback() {
    return fallback;
  }
}
