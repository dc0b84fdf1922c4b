package dev.coppice.study;

import dev.coppice.files.table.FileProblems;
import dev.coppice.planning.LimitedPlan;
import dev.coppice.planning.Stages;
import dev.coppice.results.FileFailure;
import dev.coppice.results.OutputFile;
import dev.coppice.results.export.Column;
import dev.coppice.results.export.CostingColumns;
import dev.coppice.results.export.GeoPackageWriter;
import dev.coppice.results.export.MappedTree;
import dev.coppice.results.export.NodeCsvWriter;
import dev.coppice.results.export.NodeGeoJsonWriter;
import dev.coppice.results.report.HtmlReport;
import dev.coppice.results.report.ReportContent;
import dev.coppice.results.report.ReportTerms;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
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
  private final @Nullable LimitedPlan limited;
  private final @Nullable Stages stages;
  private final @Nullable String title;
  private final @Nullable String currency;

  Export(
      RoutedTree tree,
      Supplier<List<Column>> columns,
      @Nullable LimitedPlan limited,
      @Nullable Stages stages) {
    this.tree = tree;
    this.columns = columns;
    this.limited = limited;
    this.stages = stages;
    this.title = null;
    this.currency = null;
  }

  private Export(Export other, @Nullable String title, @Nullable String currency) {
    ReportTerms.check(title, currency);
    this.tree = other.tree;
    this.columns = other.columns;
    this.limited = other.limited;
    this.stages = other.stages;
    this.title = title;
    this.currency = currency;
  }

  /**
   * A copy whose report has this heading, in place of the name of the first source.
   *
   * @throws IllegalArgumentException unless it has from 1 to 200 characters
   */
  public Export withTitle(String heading) {
    return new Export(this, Objects.requireNonNull(heading, "heading"), currency);
  }

  /**
   * A copy whose report has this sign or code before its amounts. Nothing is converted.
   *
   * @throws IllegalArgumentException unless it is a sign or a short code, such as {@code $} or
   *     {@code EUR}
   */
  public Export withCurrency(String sign) {
    return new Export(this, title, Objects.requireNonNull(sign, "sign"));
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
   * Writes a file whole or not at all, so a failure leaves an earlier file as it was. In a
   * GeoPackage that exists, only the layer {@code plan} is replaced.
   *
   * @throws StudyException if it cannot be written, or the format does not suit the tree
   */
  public void write(Path file, Format format) {
    try {
      OutputFile output = new OutputFile(file);
      if (format == Format.GEOPACKAGE) {
        writeGeoPackage(file, output);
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
              out,
              ReportContent.of(
                  tree.reportSource(),
                  tree.reportTerms(title, currency),
                  tree.rollout(),
                  limited,
                  stages));
      case GEOPACKAGE ->
          throw new IllegalArgumentException("A GeoPackage is a database. Write it to a file.");
    }
  }

  private void writeGeoPackage(Path file, OutputFile output) {
    MappedTree map = map();
    if (map == null) {
      throw new StudyException(
          "A GeoPackage needs a coordinate system, which only a map has. Use .geojson.");
    }
    if (output.isGzip()) {
      throw new StudyException(
          "A GeoPackage is a database, and cannot be compressed. Leave out .gz.");
    }
    try {
      if (GeoPackageWriter.isDatabase(file)) {
        GeoPackageWriter.update(file.toRealPath(), map, columns(map));
      } else {
        output.write(draft -> GeoPackageWriter.write(draft, map, columns(map)));
      }
    } catch (IOException e) {
      throw FileFailure.of("write", file, e);
    }
  }

  private @Nullable MappedTree map() {
    return tree.isMap() ? MappedTree.of(tree.graphTree()) : null;
  }

  private List<Column> columns(@Nullable MappedTree map) {
    List<Column> all = new ArrayList<>(columns.get());
    if (map != null) {
      all.addAll(map.columns());
    }
    all.addAll(
        CostingColumns.of(
            tree.measures(), limited == null ? tree.solved()::inPlan : limited::contains));
    return all;
  }
}
