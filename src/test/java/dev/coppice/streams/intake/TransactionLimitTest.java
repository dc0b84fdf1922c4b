package dev.coppice.streams.intake;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TransactionLimitTest {
  private long millis;
  private final TransactionLimit limit =
      new TransactionLimit(Duration.ofSeconds(10), () -> millis * 1_000_000);

  @Test
  void eachTasksTimerWaitsForTheCommitOfASlowEventButOnlyOnce() {
    List<MockProcessorContext<Void, Void>> tasks =
        Stream.generate(() -> new MockProcessorContext<Void, Void>()).limit(4).toList();
    tasks.forEach(limit::started);
    limit.polled();
    assertThat(tasks.stream().map(limit::ticked)).containsOnly(true);
    for (int event = 0; event < 4; event++) {
      limit.commitNow();
      assertThat(tasks.stream().map(limit::ticked)).containsOnly(event % 2 == 1);
      limit.polled();
    }
    assertThat(tasks.stream().map(limit::ticked)).containsOnly(true);
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 400, 3000})
  void aTransactionHoldsHalfASecondOfWorkHoweverSlowTheCommitsAre(long commitMillis) {
    limit.polled();
    for (int transaction = 0; transaction < 3; transaction++) {
      int records = 0;
      do {
        limit.beforeRecord();
        millis += 10;
        records++;
      } while (!limit.isReached());
      assertThat(records).isEqualTo(51);
      limit.commitNow();
      millis += commitMillis;
    }
  }

  @Test
  void fourTasksWithEndlessSnapshotsLeaveHalfTheTimeToEventsAndNoneToIdleness() {
    assertThat(halfSecondTurnsInEightSeconds(true)).isEqualTo(8);
    assertThat(halfSecondTurnsInEightSeconds(false)).isEqualTo(32);
  }

  private static int halfSecondTurnsInEightSeconds(boolean eventsCome) {
    long[] clock = {0};
    int[] turns = {0};
    TransactionLimit shared = new TransactionLimit(Duration.ofMinutes(1), () -> clock[0]);
    List<MockProcessorContext<Void, Void>> tasks =
        Stream.generate(() -> new MockProcessorContext<Void, Void>()).limit(4).toList();
    tasks.forEach(shared::started);
    for (int second = 0; second < 8; second++) {
      if (eventsCome) {
        shared.beforeRecord();
      }
      for (MockProcessorContext<Void, Void> task : tasks) {
        shared.takeTurn(
            task,
            () -> {
              turns[0]++;
              clock[0] += Duration.ofMillis(501).toNanos();
            });
        shared.commitNow();
      }
    }
    return turns[0];
  }
}
