package dev.coppice.streams.intake;

import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.jspecify.annotations.Nullable;

/**
 * Decides when each stream thread commits. A commit makes the thread wait for the brokers. So while
 * it works off a backlog, it commits only at Kafka Streams' own interval, which is long. Otherwise
 * this asks for a commit after a short one. Thread-safe: each thread has a state of its own.
 */
public final class CommitPace {
  /** A partition with this many records still to be polled has a backlog. */
  static final long BACKLOG_RECORDS = 100;

  private static final class State {
    final Set<Integer> backlogged = new HashSet<>();

    /** The partitions that have had a record since the last commit that was asked for. */
    final Set<Integer> begun = new HashSet<>();

    long dueAt;
    long askedAt;
    boolean polled;
    boolean asked;

    /** The task of the last record that waits for a commit. A commit covers all tasks. */
    @Nullable ProcessingContext waiting;
  }

  @SuppressWarnings("ThreadLocalUsage") // One process may run several services.
  private final ThreadLocal<State> states = ThreadLocal.withInitial(State::new);

  private final long intervalNanos;

  /** A zero interval leaves all commits to Kafka Streams. */
  public CommitPace(Duration interval) {
    intervalNanos = interval.toNanos();
  }

  /**
   * A task has settled a record. Times are those of {@link System#nanoTime}.
   *
   * @return whether it is the task's first record in a short transaction
   */
  public boolean settled(ProcessingContext task, long now) {
    State state = states.get();
    if (intervalNanos == 0 || state.backlogged.contains(task.taskId().partition())) {
      return false;
    }
    state.waiting = task;
    askIfDue(state, now);
    return state.begun.add(task.taskId().partition());
  }

  /** A task has stopped, and takes no more requests. */
  public void stopped(ProcessingContext task) {
    State state = states.get();
    if (task.equals(state.waiting)) {
      state.waiting = null;
    }
  }

  /**
   * The commit that was asked for has ended by now. A quick one counts towards the interval. After
   * a slow one the whole interval is left, since more commits would only slow the brokers further.
   */
  void beforePoll(long now) {
    State state = states.get();
    if (state.asked || !state.polled) {
      long took = state.asked ? now - state.askedAt : 0;
      state.dueAt = now + intervalNanos - (took <= intervalNanos / 2 ? took : 0);
      state.begun.clear();
    }
    state.asked = false;
    state.polled = true;
    state.backlogged.clear();
  }

  /** The poll has left this many records of a partition for later. */
  void left(int partition, long records) {
    if (records >= BACKLOG_RECORDS) {
      states.get().backlogged.add(partition);
    }
  }

  void afterPoll(long now) {
    askIfDue(states.get(), now);
  }

  private static void askIfDue(State state, long now) {
    if (state.waiting != null && state.polled && !state.asked && now - state.dueAt >= 0) {
      state.waiting.commit();
      state.waiting = null;
      state.asked = true;
      state.askedAt = now;
    }
  }
}
