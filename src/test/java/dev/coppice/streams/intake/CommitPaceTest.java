package dev.coppice.streams.intake;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Properties;
import org.apache.kafka.streams.processor.TaskId;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommitPaceTest {
  private final CommitPace pace = new CommitPace(Duration.ofNanos(20));
  private final MockProcessorContext<Void, Void> first = task(0);
  private final MockProcessorContext<Void, Void> second = task(1);

  @Test
  void anEventAfterAPauseIsCommittedAtOnce() {
    poll(0);
    poll(100);
    assertThat(first.committed()).isFalse();
    pace.settled(first, 101);
    assertThat(first.committed()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({"24, 40", "30, 40", "31, 51", "60, 80"})
  void onlyAQuickCommitCountsTowardsTheInterval(long end, long due) {
    poll(0);
    pace.settled(first, 20);
    pace.settled(second, 22);
    poll(end);
    poll(due - 1);
    assertThat(second.committed()).isFalse();
    poll(due);
    assertThat(second.committed()).isTrue();
  }

  @Test
  void eachTaskHearsOfItsFirstRecordInATransaction() {
    poll(0);
    assertThat(List.of(pace.settled(first, 1), pace.settled(first, 2), pace.settled(second, 3)))
        .containsExactly(true, false, true);
    poll(20);
    poll(25);
    assertThat(pace.settled(first, 26)).isTrue();
  }

  @Test
  void aBacklogAsksForNoCommitUntilItsLastRecords() {
    poll(0);
    pace.left(0, CommitPace.BACKLOG_RECORDS);
    pace.settled(first, 100);
    poll(200);
    assertThat(first.committed()).isFalse();
    pace.left(0, 1);
    pace.settled(first, 201);
    assertThat(first.committed()).isTrue();
  }

  @Test
  void aBacklogDoesNotSlowAnotherPartition() {
    poll(0);
    pace.left(0, 1_000_000);
    pace.settled(second, 20);
    assertThat(second.committed()).isTrue();
  }

  @Test
  void aTaskThatHasStoppedIsNotAsked() {
    poll(0);
    pace.settled(first, 1);
    pace.stopped(first);
    poll(100);
    assertThat(first.committed()).isFalse();
  }

  private void poll(long now) {
    pace.beforePoll(now);
    pace.afterPoll(now);
  }

  private static MockProcessorContext<Void, Void> task(int partition) {
    return new MockProcessorContext<>(new Properties(), new TaskId(0, partition), null);
  }
}
