package dev.coppice.embedded;

import dev.coppice.config.Daemons;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.utils.internals.Exit;

/**
 * Ends the process with a message when the data folder can no longer be written. Left alone, the
 * broker halts the process and tells only its log, which is on the same disk. An orderly stop would
 * have to write, so this halts too, and the next start recovers as it does after {@code kill -9}.
 */
public final class DiskWatch implements AutoCloseable {
  private static final long CHECK_MILLIS = 500;

  private final DataFolder folder;
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(
          task -> Daemons.thread("coppice-disk-watch", task));

  /** Make it before the broker starts, and close it after the broker has stopped. */
  public DiskWatch(DataFolder folder) {
    this.folder = folder;
    Exit.setHaltProcedure((status, message) -> onBrokerFault());
    Exit.setExitProcedure((status, message) -> onBrokerFault());
    var unused =
        timer.scheduleWithFixedDelay(
            this::check, CHECK_MILLIS, CHECK_MILLIS, TimeUnit.MILLISECONDS);
  }

  @Override
  public synchronized void close() {
    timer.shutdown();
    Exit.resetHaltProcedure();
    Exit.resetExitProcedure();
  }

  private synchronized void check() {
    if (!timer.isShutdown()) {
      folder.writeProblem().ifPresent(DiskWatch::halt);
    }
  }

  private synchronized void onBrokerFault() {
    halt(
        folder
            .writeProblem()
            .orElse(
                "The embedded broker cannot go on, most often because its disk is full or failing. See "
                    + folder.logFile()
                    + ", check the room in that folder, and start again."));
  }

  private static void halt(String message) {
    System.err.println("Coppice stops. " + message);
    Runtime.getRuntime().halt(1);
  }
}
