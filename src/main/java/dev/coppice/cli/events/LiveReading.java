package dev.coppice.cli.events;

import dev.coppice.cli.terminal.ProgressLine;
import dev.coppice.cli.terminal.Terminal;
import dev.coppice.config.Daemons;
import dev.coppice.history.Progress;
import dev.coppice.history.TreeImport;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads a live network on a thread of its own, so that a file can be read meanwhile. */
final class LiveReading implements AutoCloseable {
  private final FutureTask<TreeImport.@Nullable Live> task;
  private volatile Progress shown = Progress.NONE;

  /** Starts at once. */
  LiveReading(Function<Progress, TreeImport.@Nullable Live> reader) {
    task =
        new FutureTask<TreeImport.@Nullable Live>(
            () -> reader.apply((done, total) -> shown.update(done, total)));
    Daemons.thread("coppice-live", task).start();
  }

  /** Waits for the network, and only then shows progress. Throws what the reader threw. */
  TreeImport.@Nullable Live await(Terminal terminal) throws InterruptedException {
    try (ProgressLine progress = new ProgressLine(terminal, "Reading")) {
      shown = progress;
      return task.get();
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException failure
          ? failure
          : new IllegalStateException(e);
    }
  }

  @Override
  public void close() {
    task.cancel(true);
  }
}
