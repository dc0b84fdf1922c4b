package dev.coppice.cli.plan;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.coppice.cli.terminal.CommandFailure;
import dev.coppice.cli.terminal.OutputFile;
import dev.coppice.cli.terminal.Terminal;
import dev.coppice.files.export.Column;
import dev.coppice.files.export.NodeCsvWriter;
import dev.coppice.files.export.NodeGeoJsonWriter;
import dev.coppice.files.map.GeoPackageWriter;
import dev.coppice.files.map.NetworkMap;
import dev.coppice.files.report.HtmlReport;
import dev.coppice.files.report.ReportContent;
import dev.coppice.json.Json;
import dev.coppice.network.model.Node;
import dev.coppice.routing.RouteQuality;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code --format} and {@code --output}: the form of an answer, and where it goes. */
abstract class ResultOutput {
  /** For an answer that is no table of nodes. */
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
  static final class Plans extends ResultOutput {
    Plans() {
      super(List.of(ResultFormat.values()));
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

  /** An answer's own fields, and the routing's if there was any. */
  record Routed(
      @JsonUnwrapped Object answer,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Routing routing) {}

  record Routing(boolean optimal, double upperBound, double value, double gap) {}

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

  void json(Terminal terminal, Stream<?> answers, @Nullable RouteQuality quality)
      throws IOException {
    Routing routing =
        quality == null
            ? null
            : new Routing(quality.optimal(), quality.upperBound(), quality.value(), quality.gap());
    write(terminal, out -> writeLines(out, answers.map(a -> Json.line(new Routed(a, routing)))));
  }

  /** Every node, in the format that was chosen. */
  void table(Terminal terminal, PlanInput input, List<Column> columns) throws IOException {
    List<Node> nodes = input.nodes();
    NetworkMap map = input.map();
    List<Column> all = new ArrayList<>(columns);
    if (map != null) {
      all.addAll(map.columns(nodes));
    }
    if (format == ResultFormat.CSV) {
      write(terminal, out -> NodeCsvWriter.write(out, nodes, all));
    } else if (format == ResultFormat.GEOJSON && map == null) {
      write(terminal, out -> NodeGeoJsonWriter.write(out, nodes, all));
    } else if (map == null) {
      throw CommandFailure.usage(
          "A GeoPackage needs a coordinate system, which only a map has. Use .geojson.");
    } else if (format == ResultFormat.GEOJSON) {
      write(terminal, out -> NodeGeoJsonWriter.write(out, nodes, all, map::line));
    } else {
      Objects.requireNonNull(file).write(to -> GeoPackageWriter.write(to, nodes, all, map));
      terminal.note("Wrote " + file + ".");
    }
  }

  void report(Terminal terminal, ReportContent content) throws IOException {
    write(terminal, out -> HtmlReport.write(out, content));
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
    return command.args().stream()
        .filter(argument -> !argument.equals(command.findOption("--output")))
        .map(argument -> argument.<@Nullable Object>getValue())
        .flatMap(
            value -> value instanceof Collection<?> many ? many.stream() : Stream.ofNullable(value))
        .filter(Path.class::isInstance)
        .map(Path.class::cast);
  }

  private static String joined(Stream<?> words) {
    return words.map(String::valueOf).collect(Collectors.joining(", "));
  }
}
