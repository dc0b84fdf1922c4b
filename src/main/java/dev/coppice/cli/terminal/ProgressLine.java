package dev.coppice.cli.terminal;

import dev.coppice.history.Progress;
import java.time.Duration;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/**
 * Progress on standard error: a bar on a terminal, else a line now and then. Quick work shows
 * nothing.
 */
public final class ProgressLine implements Progress, AutoCloseable {
  private static final int WIDTH = 79;
  private static final long BAR_AFTER = Duration.ofMillis(500).toNanos();
  private static final long LINE_EVERY = Duration.ofSeconds(5).toNanos();

  private final Terminal terminal;
  private final String task;
  private long since = System.nanoTime();
  private @Nullable ProgressBar bar;

  public ProgressLine(Terminal terminal, String task) {
    this.terminal = terminal;
    this.task = task;
  }

  @Override
  public void update(long done, long total) {
    if (bar != null) {
      bar.maxHint(total).stepTo(done);
    } else if (terminal.interactive() && System.nanoTime() - since > BAR_AFTER) {
      bar =
          new ProgressBarBuilder()
              .setTaskName(task)
              .setInitialMax(total)
              .startsFrom(done, Duration.ZERO)
              .setStyle(ProgressBarStyle.ASCII)
              .setUpdateIntervalMillis(200)
              .continuousUpdate()
              .setConsumer(
                  new DelegatingProgressBarConsumer(
                      line -> terminal.err().append('\r').append(line).flush(), WIDTH))
              .build();
    } else if (System.nanoTime() - since > LINE_EVERY) {
      since = System.nanoTime();
      terminal.note(task + ": " + done + " of " + total);
    }
  }

  /** Says what is going on beside the bar, if there is one. */
  public void status(String text) {
    if (bar != null) {
      bar.setExtraMessage(text);
    }
  }

  @Override
  public void close() {
    if (bar != null) {
      bar.close();
      terminal.err().append('\r').append(" ".repeat(WIDTH)).append('\r').flush();
    }
  }
}
