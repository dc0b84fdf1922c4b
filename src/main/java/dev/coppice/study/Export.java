package dev.coppice.study;

import dev.coppice.files.table.FileProblems;
import dev.coppice.planning.Stages;
import dev.coppice.results.OutputFile;
import dev.coppice.results.export.Column;
import dev.coppice.results.export.GeoPackageWriter;
import dev.coppice.results.export.MappedTree;
import dev.coppice.results.export.NodeCsvWriter;
import dev.coppice.results.export.NodeGeoJsonWriter;
import dev.coppice.results.report.HtmlReport;
import dev.coppice.results.report.ReportContent;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An answer of a {@link RoutedTree}, ready to be written in any format, any number of times. */
public final class Export {
  /** The forms that an export can take. Later releases may add more. */
  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  public enum Format {
    /** A row for each node: {@code .csv}. */
    CSV("csv"),
    /** A feature for each node, which on a map is the line that leads to it: {@code .geojson}. */
    GEOJSON("geojson"),
    /**
     * The same as the layer {@code plan}, in the coordinate system of the streets: {@code .gpkg}.
     * Only for maps.
     */
    GEOPACKAGE("gpkg"),
    /** A report in one file, which needs no network to be read: {@code .html}. */
    HTML("html", "htm");

    private final List<String> extensions;

    Format(String... extensions) {
      this.extensions = List.of(extensions);
    }
  }

  private final RoutedTree tree;
  private final Supplier<List<Column>> columns;
  private final @Nullable Long budget;
  private final @Nullable Stages stages;

  Export(
      RoutedTree tree,
      Supplier<List<Column>> columns,
      @Nullable Long budget,
      @Nullable Stages stages) {
    this.tree = tree;
    this.columns = columns;
    this.budget = budget;
    this.stages = stages;
  }

  /**
   * Writes a file in the format that its extension names. A further {@code .gz} compresses it.
   *
   * @throws IllegalArgumentException if the extension names no format
   * @throws StudyException as for {@link #write(Path, Format)}
   */
  public void write(Path file) {
    String extension = StudyException.guard(() -> new OutputFile(file)).extension();
    Format format =
        Stream.of(Format.values())
            .filter(known -> known.extensions.contains(extension))
            .findFirst()
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "The name "
                            + file
                            + " gives no format. End it in .csv, .geojson, .gpkg or .html, or name the format."));
    write(file, format);
  }

  /**
   * Writes a file whole or not at all, so a failure leaves an earlier file as it was.
   *
   * @throws StudyException if it cannot be written, or the format does not suit the tree
   */
  public void write(Path file, Format format) {
    try {
      OutputFile output = new OutputFile(file);
      if (format == Format.GEOPACKAGE) {
        writeGeoPackage(output);
      } else {
        output.writeText(out -> write(out, format));
      }
    } catch (FileProblems e) {
      throw new StudyException(e.getMessage());
    }
  }

  /**
   * Writes text. It neither flushes nor closes.
   *
   * @throws IOException if {@code out} does
   * @throws IllegalArgumentException for a GeoPackage, which is a database and needs a file
   */
  public void write(Appendable out, Format format) throws IOException {
    MappedTree map = map();
    switch (format) {
      case CSV -> NodeCsvWriter.write(out, tree.nodeList(), columns(map));
      case GEOJSON -> {
        if (map == null) {
          NodeGeoJsonWriter.write(out, tree.nodeList(), columns(map));
        } else {
          NodeGeoJsonWriter.write(out, tree.nodeList(), columns(map), map::line);
        }
      }
      case HTML ->
          HtmlReport.write(
              out, ReportContent.of(tree.reportSource(), tree.rollout(), budget, stages));
      case GEOPACKAGE ->
          throw new IllegalArgumentException("A GeoPackage is a database. Write it to a file.");
    }
  }

  private void writeGeoPackage(OutputFile output) {
    MappedTree map = map();
    if (map == null) {
      throw new StudyException(
          "A GeoPackage needs a coordinate system, which only a map has. Use .geojson.");
    }
    if (output.isGzip()) {
      throw new StudyException(
          "A GeoPackage is a database, and cannot be compressed. Leave out .gz.");
    }
    output.write(draft -> GeoPackageWriter.write(draft, map, columns(map)));
  }

  private @Nullable MappedTree map() {
    return tree.isMap() ? MappedTree.of(tree.graphTree()) : null;
  }

  private List<Column> columns(@Nullable MappedTree map) {
    return map == null
        ? columns.get()
        : Stream.concat(columns.get().stream(), map.columns().stream()).toList();
  }
}
