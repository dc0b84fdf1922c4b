package dev.coppice.streams.intake;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TransactionLimitTest {
  private long millis;
  private final TransactionLimit limit =
      new TransactionLimit(Duration.ofSeconds(10), () -> millis * 1_000_000);

  @Test
  void aTimerWaitsForTheCommitOfASlowEventButOnlyOnce() {
    limit.polled();
    assertThat(limit.ticked()).isTrue();
    for (int event = 0; event < 4; event++) {
      limit.commitNow();
      assertThat(limit.ticked()).isEqualTo(event % 2 == 1);
      limit.polled();
    }
    assertThat(limit.ticked()).isTrue();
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
}
