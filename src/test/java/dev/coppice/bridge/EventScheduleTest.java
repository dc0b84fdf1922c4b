package dev.coppice.bridge;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class EventScheduleTest {
  private final EventSchedule schedule = new EventSchedule();

  private List<String> takeDue(long now) {
    List<String> due = schedule.due(now);
    due.forEach(schedule::remove);
    return due;
  }

  @Test
  void aSnapshotOfAMillionRowsIsAFewEventsAndHoldsUpNoOtherNetwork() {
    List<String> events = new ArrayList<>();
    // Batches of 2,000 rows, five a second, with an edit of another network among them.
    for (long now = 0; now < 105_000; now += 50) {
      for (int i = 0; i < 2000 && now % 200 == 0 && now < 100_000; i++) {
        schedule.edited("large", true, now);
      }
      if (now == 5_000) {
        schedule.edited("other", false, now);
      }
      events.addAll(takeDue(now));
      assertThat(events.contains("other")).isEqualTo(now >= 5_000 + EventSchedule.QUIET_MILLIS);
    }
    assertThat(events).containsExactly("other", "large", "large", "large", "large");
    assertThat(schedule.isEmpty()).isTrue();
  }

  @Test
  void editsThatNeverPauseStillGoEverySecond() {
    int events = 0;
    for (long now = 0; now < 10_500; now++) {
      schedule.edited("busy", now % 100 == 0, now);
      events += takeDue(now).size();
    }
    assertThat(events).isEqualTo(10);
  }
}
