package dev.coppice.cli.options;

import dev.coppice.cli.terminal.CommandFailure;
import dev.coppice.cli.terminal.Heading;
import dev.coppice.cli.terminal.Terminal;
import dev.coppice.study.NeedsFixedCosts;
import dev.coppice.study.Question;
import dev.coppice.study.RoutedTree;
import dev.coppice.study.Study;
import dev.coppice.study.StudyBuilder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The flags of every command that reads a network from files. They fill in a study's builder. */
@Heading(Heading.Group.SOURCES)
public final class FileOptions {
  @Spec private CommandSpec spec;

  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Option(
      names = "--nodes",
      paramLabel = "FILE",
      description =
          "A table of loads, pins, labels or coordinates by node, or a map of buildings. Repeatable.")
  private List<Path> nodeTables = new ArrayList<>();

  @Mixin private RowFormulaFlags rowFormulas = new RowFormulaFlags();
  @Mixin private FormulaFlags formulas = new FormulaFlags();
  @Mixin private LoadFlags loads = new LoadFlags();
  @Mixin private RowFlags rows = new RowFlags();
  @Mixin private MapFlags map = new MapFlags();
  @Mixin private FileFormatFlags format = new FileFormatFlags();

  @Option(
      names = "--root-profit",
      paramLabel = "AMOUNT",
      description = "The root's own profit. Not scaled.")
  private @Nullable String rootProfit;

  @Mixin private RouteFlags routes = new RouteFlags();

  @Heading(Heading.Group.OUTPUT)
  @Option(
      names = "--all-notes",
      description = "Print every note on reading, each on its own line and with whole paths.")
  private boolean allNotes;

  public boolean routes() {
    return routes.searches();
  }

  /**
   * Refuses {@code --sizes} and {@code --capacity} for what cannot be answered with them, before
   * any slow work.
   */
  public void refuseLoadLimits(NeedsFixedCosts question) {
    String flag = loads.limit();
    if (flag != null) {
      throw CommandFailure.usage(question.refusal(flag));
    }
  }

  /** Checks the flags, and hands them to a builder that keeps nothing which only a report needs. */
  public StudyBuilder builder(List<Path> files) {
    StudyBuilder study = Study.builder().checksums(false).keepRows(false);
    return FlagValues.checked(
        command,
        () -> {
          files.forEach(study::links);
          nodeTables.forEach(study::nodes);
          rows.fill(study);
          Optional.ofNullable(rootProfit).ifPresent(study::rootProfit);
          rowFormulas.fill(study);
          formulas.fill(study);
          loads.fill(study);
          map.fill(study);
          format.fill(study);
          routes.fill(study);
          return study;
        });
  }

  /** Checks the flags for routes, and gives the question that they ask, for the best ratio. */
  public Question question() {
    return routes.question(command);
  }

  /** Reads and routes, and prints the notes and the progress. */
  public RoutedTree readAndRoute(
      StudyBuilder builder, Question question, Terminal terminal, RouteProgress progress) {
    List<String> notes = new ArrayList<>();
    Study study;
    try {
      study = builder.standardInput(terminal.in()).onNote(notes::add).read();
    } finally {
      print(notes, terminal);
    }
    RoutedTree tree = study.route(question.withProgress(progress));
    progress.close();
    print(tree.notes(), terminal);
    return tree;
  }

  /** The names of the flags for files that were given. */
  List<String> given() {
    // No lambda, for the reason that ArgumentFiles.paths gives.
    List<String> names = new ArrayList<>();
    for (OptionSpec option : spec.options()) {
      if (command.commandLine().getParseResult().hasMatchedOption(option)) {
        names.add(option.longestName());
      }
    }
    return names;
  }

  private void print(List<String> notes, Terminal terminal) {
    (allNotes ? notes : ShortNotes.of(notes, paths())).forEach(terminal::note);
  }

  /** The files that the command's arguments name. */
  private List<Path> paths() {
    return ArgumentFiles.paths(command.commandLine().getCommandSpec(), null);
  }
}
