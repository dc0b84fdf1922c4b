package dev.coppice.cli.options;

import dev.coppice.cli.terminal.Terminal;
import dev.coppice.study.Question;
import java.time.Duration;
import java.util.Locale;

/**
 * Shows the stage and the gap of a long routing: in place on a terminal, else in a line now and
 * then.
 */
public final class RouteProgress implements Question.Progress, AutoCloseable {
  private static final int WIDTH = 79;

  private final Terminal terminal;
  private final long every;
  private long since;
  private boolean started;
  private boolean drawn;

  public RouteProgress(Terminal terminal) {
    this.terminal = terminal;
    this.every = Duration.ofMillis(terminal.interactive() ? 500 : 5000).toNanos();
  }

  @Override
  public void report(String stage, double gap) {
    long now = System.nanoTime();
    if (started && now - since < every) {
      return;
    }
    since = now;
    if (started) {
      show(
          stage + (Double.isNaN(gap) ? "" : String.format(Locale.ROOT, ": gap %.2f%%", 100 * gap)));
    }
    started = true;
  }

  /** Wipes the line. A later report draws it again. */
  @Override
  public void close() {
    if (drawn) {
      terminal.err().append('\r').append(" ".repeat(WIDTH)).append('\r').flush();
      drawn = false;
    }
  }

  private void show(String line) {
    if (terminal.interactive()) {
      close();
      terminal.err().append(line).flush();
      drawn = true;
    } else {
      terminal.note(line);
    }
  }
}
