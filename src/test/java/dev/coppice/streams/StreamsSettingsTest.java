package dev.coppice.streams;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.coppice.config.Settings;
import dev.coppice.config.SetupException;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StreamsSettingsTest {
  @ParameterizedTest
  @CsvSource({
    "processing.guarantee,at_least_once",
    "main.consumer.auto.offset.reset,latest",
    "max.block.ms,2000",
    "producer.max.block.ms,60000",
    "processing.exception.handler,Any"
  })
  void refusesWhatCouldLoseAnOutcome(String key, String value) {
    assertThatThrownBy(() -> StreamsSettings.of(new Settings(Map.of(key, value))))
        .isInstanceOf(SetupException.class)
        .hasMessageContaining(key.replace("producer.", ""));
  }

  @Test
  void passesKafkasKeysOnAndKeepsTheOthersBack() {
    Settings settings =
        new Settings(
            Map.of(
                "security.protocol",
                "SSL",
                "transaction.timeout.ms",
                "100000",
                "topic.prefix",
                "p",
                "http.token",
                "t",
                "basic.auth.user.info",
                "a:b"));
    assertThat(StreamsSettings.of(settings))
        .containsEntry("security.protocol", "SSL")
        .containsEntry("application.id", "p")
        .containsEntry("producer.max.block.ms", "2147483647")
        .doesNotContainKeys("topic.prefix", "http.token", "basic.auth.user.info");
  }
}
