package dev.coppice.streams.intake;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class PollWatchTest {
  private final PollWatch watch = new PollWatch(Duration.ofNanos(100));

  @Test
  void eachSilenceIsReportedOnce() {
    watch.polls(0);
    watch.polls(50);
    assertThat(watch.check(150)).isEmpty();
    assertThat(watch.check(151)).containsExactly(Thread.currentThread());
    assertThat(watch.check(500)).isEmpty();
    watch.polls(600);
    assertThat(watch.check(701)).containsExactly(Thread.currentThread());
  }

  @Test
  void aThreadThatHasEndedIsForgotten() throws InterruptedException {
    Thread replaced = new Thread(() -> watch.polls(0));
    replaced.start();
    replaced.join();
    assertThat(watch.check(1000)).isEmpty();
  }
}
