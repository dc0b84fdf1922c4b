package dev.coppice.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.files.export.Column;
import dev.coppice.files.export.NodeCsvWriter;
import dev.coppice.files.export.NodeGeoJsonWriter;
import dev.coppice.planning.Rollout;
import dev.coppice.web.cache.VersionView;
import io.javalin.http.Context;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.List;

/** Every node with its phase and entry rate, for a spreadsheet or a GIS. */
final class PhaseTable {
  private PhaseTable() {}

  static void csv(VersionView.Solved solved, Context context) throws IOException {
    Writer out = start(context, "text/csv; charset=utf-8", "phases.csv");
    NodeCsvWriter.write(out, solved.study().nodes(), columns(solved));
    out.flush();
  }

  static void geoJson(VersionView.Solved solved, Context context) throws IOException {
    Writer out = start(context, "application/geo+json", "phases.geojson");
    NodeGeoJsonWriter.write(out, solved.study().nodes(), columns(solved));
    out.flush();
  }

  private static Writer start(Context context, String type, String fileName) {
    context.contentType(type).header("Content-Disposition", "attachment; filename=" + fileName);
    return new BufferedWriter(new OutputStreamWriter(context.outputStream(), UTF_8));
  }

  private static List<Column> columns(VersionView.Solved solved) {
    Rollout rollout = solved.rollout();
    return List.of(
        Column.flag("inPlan", solved.study()::inPlan),
        Column.number(
            "phase", v -> rollout.phaseOf(v) > 0 ? String.valueOf(rollout.phaseOf(v)) : null),
        Column.number("entryRate", rollout::entryRate));
  }
}
