package dev.coppice.streams.intake;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Properties;
import org.apache.kafka.streams.processor.TaskId;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.junit.jupiter.api.Test;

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

  @Test
  void theIntervalRunsFromTheEndOfTheThreadsLastCommit() {
    poll(0);
    pace.settled(first, 20);
    pace.settled(second, 50);
    poll(60);
    poll(79);
    assertThat(second.committed()).isFalse();
    poll(80);
    assertThat(second.committed()).isTrue();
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
