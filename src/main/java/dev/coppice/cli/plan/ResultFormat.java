package dev.coppice.cli.plan;

import java.util.List;
import java.util.Locale;

/** The forms that an answer can take, with the extensions that choose them. */
enum ResultFormat {
  TEXT("txt"),
  JSON("json", "jsonl", "ndjson"),
  CSV("csv"),
  GEOJSON("geojson"),
  GPKG("gpkg"),
  HTML("html", "htm");

  @SuppressWarnings("ImmutableEnumChecker") // List.of gives an immutable list.
  final List<String> extensions;

  ResultFormat(String... extensions) {
    this.extensions = List.of(extensions);
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
