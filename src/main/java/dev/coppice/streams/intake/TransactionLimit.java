package dev.coppice.streams.intake;

import java.lang.reflect.Field;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.LongSupplier;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.apache.kafka.streams.processor.internals.ProcessorContextImpl;
import org.apache.kafka.streams.processor.internals.StreamTask;

/**
 * Keeps a stream thread's transaction short, however slow its events are. Thread-safe: each thread
 * has a state of its own.
 *
 * <p>Kafka Streams honours a request to commit only after a batch of records, and a backlog makes
 * that batch hundreds long. Slow events in it would outlast the transaction at every attempt. No
 * public method ends a batch, so this sets the two fields with which Kafka Streams itself holds a
 * task until its commit.
 */
public final class TransactionLimit {
  private static final Field TASK = field(ProcessorContextImpl.class, "streamTask");
  private static final Field COMMIT_NEEDED = field(StreamTask.class, "commitNeeded");
  private static final Field HELD = field(StreamTask.class, "hasPendingTxCommit");
  private static final Duration LONGEST_STRETCH = Duration.ofMillis(500);

  /** How one task shares its thread between work that can wait and events. */
  private static final class Turns {
    int toSkip;
    long recordsAtTick;
    boolean hasPutOffTick;
  }

  private static final class State {
    final Map<ProcessingContext, Turns> tasks = new HashMap<>();
    long records;

    /** When the work began that the thread has had no chance to commit. */
    long since;

    boolean seesPolls;

    /** Whether a commit has been asked for, and no record has been started since. */
    boolean isCommitting;

    /** Whether Kafka Streams has yet to make that commit, as far as the polls tell. */
    boolean isCommitDue;
  }

  @SuppressWarnings("ThreadLocalUsage") // One process may run several services.
  private final ThreadLocal<State> states = ThreadLocal.withInitial(State::new);

  private final long stretchNanos;

  private final LongSupplier nanoTime;

  public TransactionLimit(Duration transactionTimeout, LongSupplier nanoTime) {
    this.nanoTime = nanoTime;
    stretchNanos = Math.min(LONGEST_STRETCH.toNanos(), transactionTimeout.toNanos() / 8);
  }

  public void started(ProcessingContext task) {
    states.get().tasks.put(task, new Turns());
    states.get().since = nanoTime.getAsLong();
  }

  public void stopped(ProcessingContext task) {
    states.get().tasks.remove(task);
  }

  /** Kafka Streams has just had its chance to commit. */
  void polled() {
    states.get().since = nanoTime.getAsLong();
    states.get().seesPolls = true;
    states.get().isCommitDue = false;
  }

  /**
   * Call when a task's timer fires. Returns whether to do the timer's work, which waits one turn if
   * it would hold up the commit of a slow event. Where Kafka Streams makes its own consumer, the
   * timer also stands in for the polls.
   */
  public boolean ticked(ProcessingContext task) {
    State state = states.get();
    state.since = state.seesPolls ? state.since : nanoTime.getAsLong();
    Turns turns = Objects.requireNonNull(state.tasks.get(task));
    turns.hasPutOffTick = state.isCommitDue && !turns.hasPutOffTick;
    return !turns.hasPutOffTick;
  }

  /**
   * Call before each record. The wait for a commit is no work: if it counted, slow brokers would
   * leave room for one record in each transaction.
   */
  public void beforeRecord() {
    State state = states.get();
    state.records++;
    if (state.isCommitting) {
      state.isCommitting = false;
      state.since = nanoTime.getAsLong();
    }
  }

  /** Whether the thread has worked for so long that it should start nothing more. */
  public boolean isReached() {
    return nanoTime.getAsLong() - states.get().since > stretchNanos;
  }

  /**
   * Call once a second for each task, with its work that can wait. If that fills a transaction
   * while events come, the task skips a turn for each other task of the thread. So all of them
   * together leave the events about half of the time.
   */
  public void takeTurn(ProcessingContext task, Runnable work) {
    State state = states.get();
    Turns turns = Objects.requireNonNull(state.tasks.get(task));
    boolean eventsCome = turns.recordsAtTick != state.records;
    turns.recordsAtTick = state.records;
    if (eventsCome && turns.toSkip > 0) {
      turns.toSkip--;
      return;
    }
    boolean hadTime = !isReached();
    work.run();
    turns.toSkip = hadTime && isReached() ? state.tasks.size() - 1 : 0;
  }

  /** None of the thread's tasks gets another record until the thread has committed. */
  public void commitNow() {
    State state = states.get();
    for (ProcessingContext context : state.tasks.keySet()) {
      context.commit();
      if (context instanceof ProcessorContextImpl) {
        hold(context);
      }
    }
    state.isCommitting = true;
    state.isCommitDue = state.seesPolls;
    state.since = nanoTime.getAsLong();
  }

  private static void hold(ProcessingContext context) {
    try {
      Object task = TASK.get(context);
      COMMIT_NEEDED.setBoolean(task, true);
      HELD.setBoolean(task, true);
    } catch (IllegalAccessException e) {
      throw new LinkageError("cannot hold a task of Kafka Streams", e);
    }
  }

  private static Field field(Class<?> type, String name) {
    try {
      Field field = type.getDeclaredField(name);
      field.setAccessible(true);
      return field;
    } catch (NoSuchFieldException e) {
      throw new LinkageError("this version of Kafka Streams has no " + name, e);
    }
  }
}
