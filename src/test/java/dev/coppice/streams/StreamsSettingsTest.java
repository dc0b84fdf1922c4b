package dev.coppice.streams;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.coppice.config.Settings;
import dev.coppice.config.SetupException;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.streams.StreamsConfig;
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

  @ParameterizedTest
  @CsvSource({
    "client.id, any, 20, 200",
    "commit.interval.ms, 20, 0, 20",
    "commit.interval.ms, 3000, 0, 3000",
    "group.protocol, streams, 0, 20",
    "transaction.timeout.ms, 1000, 20, 100",
    "transaction.timeout.ms, 200, 0, 20"
  })
  void commitsArePacedUnlessASettingRulesItOut(
      String key, String value, long usual, String longest) {
    Settings settings = new Settings(Map.of(key, value));
    Properties config = StreamsSettings.of(settings);
    assertThat(StreamsSettings.paceCommits(settings, config)).hasMillis(usual);
    assertThat(config).containsEntry("commit.interval.ms", longest);
  }

  @ParameterizedTest
  @CsvSource({
    "client.id, any, 140000",
    "transaction.timeout.ms, 600000, 1220000",
    "transaction.timeout.ms, 2147483647, 2147483647",
    "max.poll.interval.ms, 5000, 5000",
    "consumer.max.poll.interval.ms, 6000, 6000",
    "main.consumer.max.poll.interval.ms, 7000, 7000"
  })
  void theGroupWaitsForAThreadForTwoTransactionsUnlessToldOtherwise(
      String key, String value, int millis) {
    Settings settings = new Settings(Map.of(key, value));
    Properties config = StreamsSettings.of(settings);
    assertThat(StreamsSettings.limitPollInterval(settings, config)).hasMillis(millis);
    assertThat(new StreamsConfig(config).getMainConsumerConfigs("group", "client", 1))
        .containsEntry("max.poll.interval.ms", Integer.toString(millis));
  }
}
