package dev.coppice.cli.plan;

import dev.coppice.study.Export;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The forms that an answer can take, with the extensions that choose them. */
enum ResultFormat {
  TEXT(null, "txt"),
  JSON(null, "json", "jsonl", "ndjson"),
  CSV(Export.Format.CSV, "csv"),
  GEOJSON(Export.Format.GEOJSON, "geojson"),
  GPKG(Export.Format.GEOPACKAGE, "gpkg"),
  HTML(Export.Format.HTML, "html", "htm");

  /** Null for the forms that a command writes itself. */
  final Export.@Nullable Format export;

  @SuppressWarnings("ImmutableEnumChecker") // List.of gives an immutable list.
  final List<String> extensions;

  ResultFormat(Export.@Nullable Format export, String... extensions) {
    this.export = export;
    this.extensions = List.of(extensions);
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
