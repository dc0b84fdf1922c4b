package dev.coppice.cli;

import dev.coppice.network.Outcome;
import picocli.CommandLine.Option;

/** {@code --format} for a command whose results are no table of nodes. */
final class LineFormat {
  enum Kind {
    TEXT,
    JSON
  }

  @Option(
      names = "--format",
      paramLabel = "text|json",
      description = "text for people (default), or json with one object a line.")
  private Kind kind = Kind.TEXT;

  boolean isJson() {
    return kind == Kind.JSON;
  }

  void print(Terminal terminal, Outcome outcome) {
    if (isJson()) {
      terminal.printJson(outcome);
    } else {
      terminal.print(Words.outcome(outcome));
    }
  }
}
