package dev.coppice.cli.plan;

import dev.coppice.cli.terminal.CommandFailure;
import dev.coppice.cli.terminal.Heading;
import dev.coppice.results.report.ReportTerms;
import dev.coppice.study.Export;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * The flags that word a report. Other formats ignore them, so that one file of flags serves all.
 */
@Heading(Heading.Group.OUTPUT)
final class ReportFlags {
  @Option(
      names = "--title",
      paramLabel = "TEXT",
      description = "The heading of a report (default: one made from the file's name).")
  private @Nullable String title;

  @Option(
      names = "--currency",
      paramLabel = "SIGN",
      description = "What stands before a report's amounts, such as EUR or $.")
  private @Nullable String currency;

  /** Checks the flags, before any slow work. */
  void check() {
    try {
      ReportTerms.check(title, currency);
    } catch (IllegalArgumentException e) {
      throw CommandFailure.usage(String.valueOf(e.getMessage()));
    }
  }

  Export applyTo(Export export) {
    Export titled = title == null ? export : export.withTitle(title);
    return currency == null ? titled : titled.withCurrency(currency);
  }
}
