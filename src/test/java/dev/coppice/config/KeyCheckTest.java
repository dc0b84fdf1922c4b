package dev.coppice.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.coppice.cli.Cli;
import dev.coppice.client.CoppiceClient;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KeyCheckTest {
  /** Set to 0, it is refused before any client is made, so no case here can connect. */
  private static final String TIMEOUT = "default.api.timeout.ms";

  private static List<String> warnings(Settings settings) {
    List<String> warnings = new ArrayList<>();
    KeyCheck.check(settings, warnings::add);
    return warnings;
  }

  @ParameterizedTest
  @CsvSource({
    "topic.perfix, topic.prefix",
    "topics.prefixs, topic.prefix",
    "topic_prefix, topic.prefix",
    "topicPrefix, topic.prefix",
    "--topic-prefix, topic.prefix",
    "prefix.topic, topic.prefix",
    "coppice.topic.prefix, topic.prefix",
    "COPPICE_TOPIC_PREFIX, topic.prefix",
    "producer.topic.prefix, topic.prefix",
    "bootstrap.server, bootstrap.servers",
    "schema.registry, schema.registry.url",
    "schema.registry.uri, schema.registry.url",
    "partitions, topic.partitions",
    "topic.replication.factor, topic.replication",
    "max.node, max.nodes",
    "http.tokne, http.token",
    "basic.auth.userinfo, basic.auth.user.info",
    "auto.register.schema, auto.register.schemas"
  })
  void aNearMissIsRefusedByName(String key, String meant) {
    assertThatThrownBy(() -> CoppiceClient.connect(Map.of(key, "secret", TIMEOUT, "0")))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContainingAll("'" + key + "'", "mean " + meant + " ")
        .hasMessageNotContaining("secret");
  }

  @Test
  void everyKeyOfOursIsKnownAndEverySwapInItIsRefused() {
    for (Setting setting : Setting.values()) {
      String key = setting.key();
      assertThat(warnings(new Settings(Map.of(key, "")))).isEmpty();
      for (int i = 0; i + 1 < key.length(); i++) {
        String slip =
            key.substring(0, i) + key.charAt(i + 1) + key.charAt(i) + key.substring(i + 2);
        if (!slip.equals(key)) {
          assertThatThrownBy(() -> warnings(new Settings(Map.of(slip, ""))))
              .hasMessageContaining(key);
        }
      }
    }
  }

  @Test
  void keysOfKafkaAndTheRegistryPassInSilence() {
    Map<String, String> keys = new HashMap<>();
    Stream.of(
            "security.protocol",
            "sasl.jaas.config",
            "producer.linger.ms",
            "restore.consumer.max.poll.records",
            "admin.retries",
            "num.stream.threads",
            "state.dir",
            "replication.factor",
            "topic.segment.bytes",
            "client.tag.zone",
            "config.providers.file.class",
            "schema.registry.ssl.truststore.location",
            "schema.registry.basic.auth.user.info")
        .forEach(key -> keys.put(key, "1"));
    assertThat(warnings(new Settings(keys))).isEmpty();
  }

  @Test
  void otherKeysPassWithAWarning() {
    assertThat(
            warnings(new Settings(Map.of("acme.vault.path", "secret", "secuirty.protocol", "SSL"))))
        .satisfiesExactly(
            first ->
                assertThat(first).contains("'acme.vault.path'").doesNotContain("secret", "mean"),
            second -> assertThat(second).contains("Did you mean security.protocol?"));
  }

  @Test
  void theVariablesOfKubernetesServicesAreIgnored() {
    Map<String, String> variables = new HashMap<>();
    for (String service : List.of("COPPICE", "COPPICE_HTTP", "COPPICE_KAFKA", "COPPICE_REGISTRY")) {
      variables.put(service + "_SERVICE_HOST", "127.0.0.1");
      variables.put(service + "_SERVICE_PORT", "80");
      variables.put(service + "_SERVICE_PORT_WEB_UI", "80");
      variables.put(service + "_PORT", "tcp://127.0.0.1:80");
      for (String end : List.of("", "_PROTO", "_PORT", "_ADDR")) {
        variables.put(service + "_PORT_80_TCP" + end, "80");
      }
    }
    variables.put("COPPICE_CONFIG", "coppice.properties");
    variables.put("COPPICE_REGISTRY_PORT", "8082");
    assertThat(Settings.load(null, variables).asMap()).isEqualTo(Map.of("registry.port", "8082"));
  }

  @Test
  void aCommandRefusesAMisspeltVariable() {
    Cli.Result result =
        Cli.run(
            Map.of("COPPICE_TOPIC_PERFIX", "staging", Settings.variable(TIMEOUT), "0"), "", "send");
    assertThat(result.status()).isEqualTo(1);
    assertThat(result.err()).contains("'topic.perfix'", "COPPICE_TOPIC_PREFIX");
  }
}
