package dev.coppice.cli.plan;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.coppice.cli.options.ArgumentFiles;
import dev.coppice.cli.terminal.CommandFailure;
import dev.coppice.cli.terminal.Heading;
import dev.coppice.cli.terminal.PrintableOutput;
import dev.coppice.cli.terminal.Terminal;
import dev.coppice.json.Json;
import dev.coppice.results.OutputFile;
import dev.coppice.study.Export;
import dev.coppice.study.RoutedTree;
import dev.coppice.study.RoutingBound;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code --format} and {@code --output}: the form of an answer, and where it goes. */
@Heading(Heading.Group.OUTPUT)
abstract class ResultOutput {
  /** For an answer that is no table of nodes. */
  @Heading(Heading.Group.OUTPUT)
  static final class Lines extends ResultOutput {
    Lines() {
      super(List.of(ResultFormat.TEXT, ResultFormat.JSON));
    }

    @Option(
        names = "--format",
        paramLabel = "text|json",
        description = "text for people (default), or json with one object a line.")
    void setFormat(ResultFormat given) {
      choose(given);
    }
  }

  /** For a plan or a roll-out. */
  @Heading(Heading.Group.OUTPUT)
  static final class Plans extends ResultOutput {
    Plans() {
      super(List.of(ResultFormat.values()));
    }

    @Mixin private ReportFlags report = new ReportFlags();

    @Override
    ResultFormat prepare() {
      report.check();
      return super.prepare();
    }

    @Override
    void export(Terminal terminal, RoutedTree tree, Export export) throws IOException {
      super.export(terminal, tree, report.applyTo(export));
    }

    @Option(
        names = "--format",
        paramLabel = "FORMAT",
        description =
            "text for people (default), json with one object a line, every node as csv, geojson or gpkg, or html for a report in one file.")
    void setFormat(ResultFormat given) {
      choose(given);
    }
  }

  /**
   * An answer's own fields, the routing's if there was any, and what other routes would do if that
   * was asked.
   */
  record Routed(
      @JsonUnwrapped Object answer,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable RoutingBound routing,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Object rerouted) {}

  @Option(
      names = "--output",
      paramLabel = "FILE",
      description =
          "Write the answer to this file, whole or not at all. Its extension picks the format, and .gz compresses it.")
  private @Nullable Path path;

  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  private final List<ResultFormat> formats;
  private @Nullable ResultFormat format;
  private @Nullable OutputFile file;

  private ResultOutput(List<ResultFormat> formats) {
    this.formats = formats;
  }

  void choose(ResultFormat given) {
    format = given;
  }

  /** Checks the flags, before any slow work, and settles the format. */
  ResultFormat prepare() {
    if (format != null && !formats.contains(format)) {
      throw CommandFailure.usage(
          "This command has no format "
              + format
              + ". Use one of: "
              + joined(formats.stream())
              + ".");
    }
    if (path != null && !path.toString().equals("-")) {
      OutputFile named = new OutputFile(path);
      if (inputs().anyMatch(named::isSameAs)) {
        throw CommandFailure.usage(
            "--output would replace " + named + ", which this command reads. Give another name.");
      }
      file = named;
      format = format != null ? format : byExtension(named);
    }
    if (format == ResultFormat.GPKG && (file == null || file.isGzip())) {
      throw CommandFailure.usage(
          "A GeoPackage is a database. Give --output FILE.gpkg, with no .gz.");
    }
    format = Objects.requireNonNullElse(format, ResultFormat.TEXT);
    return format;
  }

  boolean isToFile() {
    return file != null;
  }

  void text(Terminal terminal, List<String> lines) throws IOException {
    write(terminal, out -> writeLines(out, lines.stream()));
  }

  void json(Terminal terminal, Stream<?> answers, RoutedTree tree) throws IOException {
    json(terminal, answers, tree, null);
  }

  void json(Terminal terminal, Stream<?> answers, RoutedTree tree, @Nullable Object rerouted)
      throws IOException {
    json(terminal, answers, tree.bound(), rerouted);
  }

  void json(
      Terminal terminal,
      Stream<?> answers,
      @Nullable RoutingBound routing,
      @Nullable Object rerouted)
      throws IOException {
    write(
        terminal,
        out -> writeLines(out, answers.map(a -> Json.line(new Routed(a, routing, rerouted)))));
  }

  /** Every node or a report, in the format that was chosen. */
  void export(Terminal terminal, RoutedTree tree, Export export) throws IOException {
    if (format == ResultFormat.GPKG && !tree.isMap()) {
      throw CommandFailure.usage(
          "A GeoPackage needs a coordinate system, which only a map has. Use .geojson.");
    }
    Export.Format chosen = Objects.requireNonNull(Objects.requireNonNull(format).export);
    if (file == null) {
      export.write(PrintableOutput.ifTerminal(terminal.out()), chosen);
    } else if (chosen != Export.Format.GEOPACKAGE
        && PrintableOutput.isTerminal(Objects.requireNonNull(path))) {
      file.writeText(out -> export.write(new PrintableOutput(out), chosen));
    } else {
      export.write(Objects.requireNonNull(path), chosen);
      terminal.note("Wrote " + file + ".");
    }
  }

  private void write(Terminal terminal, OutputFile.Content<Writer> content) throws IOException {
    if (file == null) {
      content.writeTo(terminal.out());
    } else {
      file.writeText(content);
      terminal.note("Wrote " + file + ".");
    }
  }

  private static void writeLines(Writer out, Stream<String> lines) throws IOException {
    for (String line : (Iterable<String>) lines::iterator) {
      out.append(line).append('\n');
    }
  }

  private ResultFormat byExtension(OutputFile named) {
    return formats.stream()
        .filter(known -> known.extensions.contains(named.extension()))
        .findFirst()
        .orElseThrow(
            () ->
                CommandFailure.usage(
                    "The name "
                        + named
                        + " gives no format that this command writes. End it in one of "
                        + joined(formats.stream().map(known -> "." + known.extensions.get(0)))
                        + ", or add --format."));
  }

  /** The files that the command's other arguments name. */
  private Stream<Path> inputs() {
    return ArgumentFiles.paths(
        command.args().stream()
            .filter(argument -> !argument.equals(command.findOption("--output"))));
  }

  private static String joined(Stream<?> words) {
    return words.map(String::valueOf).collect(Collectors.joining(", "));
  }
}
