package dev.coppice.cli.terminal;

import dev.coppice.network.Outcome;
import picocli.CommandLine.Option;

/** {@code --format} for a command whose results are no table of nodes. */
@Heading(Heading.Group.OUTPUT)
public final class LineFormat {
  enum Kind {
    TEXT,
    JSON
  }

  @Option(
      names = "--format",
      paramLabel = "text|json",
      description = "text for people (default), or json with one object a line.")
  private Kind kind = Kind.TEXT;

  public boolean isJson() {
    return kind == Kind.JSON;
  }

  public void print(Terminal terminal, Outcome outcome) {
    if (isJson()) {
      terminal.printJson(outcome);
    } else {
      terminal.print(TextOutput.outcome(outcome));
    }
  }
}
