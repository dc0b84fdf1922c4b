package dev.coppice.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.network.model.Amounts;
import dev.coppice.network.model.Text;
import dev.coppice.planning.Rollout;
import dev.coppice.planning.Stages;
import dev.coppice.results.export.Column;
import dev.coppice.results.export.NodeCsvWriter;
import dev.coppice.results.export.NodeGeoJsonWriter;
import dev.coppice.results.export.PlanColumns;
import dev.coppice.results.report.HtmlReport;
import dev.coppice.results.report.ReportContent;
import dev.coppice.web.cache.VersionView;
import dev.coppice.web.cache.VersionViews;
import dev.coppice.web.http.Deadline;
import dev.coppice.web.http.QueryParameters;
import io.javalin.http.Context;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The answer to one request for the roll-out: its phases or stages, as JSON or as a download. */
final class PhaseTable {
  private static final Map<String, String> TYPES =
      Map.of(
          "csv", "text/csv; charset=utf-8",
          "geojson", "application/geo+json",
          "html", "text/html; charset=utf-8");

  /** Each is made as it is written. */
  record Phases(Iterator<?> phases) {}

  private final String format;
  private final @Nullable Long stageBudget;
  private final VersionViews views;
  private final Deadline deadline;

  /** Checks the parameters {@code format} and {@code stageBudget}. */
  PhaseTable(QueryParameters query, VersionViews views, Deadline deadline) {
    this.views = views;
    this.deadline = deadline;
    format = query.optional("format", "json");
    if (!isJson() && !TYPES.containsKey(format)) {
      throw QueryParameters.bad(
          "format is " + Text.quote(format) + ". Use json, csv, geojson or html.");
    }
    String budget = query.optional("stageBudget");
    stageBudget = budget == null ? null : Amounts.parse(budget);
    if (stageBudget != null && stageBudget <= 0) {
      throw QueryParameters.bad(
          "stageBudget is what one stage may cost. Give an amount above zero.");
    }
  }

  boolean isJson() {
    return format.equals("json");
  }

  Phases json(VersionView view) {
    Rollout rollout = view.solved().rollout();
    Stages stages = stages(rollout);
    return new Phases(stages == null ? rollout.all().iterator() : stages.all().iterator());
  }

  void download(VersionView view, Context context) throws IOException {
    Rollout rollout = view.solved().rollout();
    Stages stages = stages(rollout);
    ReportContent report =
        format.equals("html")
            ? views.compute(
                deadline, () -> ReportContent.of(view.reportSource(), rollout, null, stages))
            : null;
    context
        .contentType(TYPES.getOrDefault(format, ""))
        .header(
            "Content-Disposition",
            "attachment; filename=" + (report == null ? "phases." : "report.") + format);
    Writer out = new BufferedWriter(new OutputStreamWriter(context.outputStream(), UTF_8));
    List<Column> columns = PlanColumns.ofRollout(rollout, stages);
    if (report != null) {
      HtmlReport.write(out, report);
    } else if (format.equals("csv")) {
      NodeCsvWriter.write(out, rollout.solved().nodes(), columns);
    } else {
      NodeGeoJsonWriter.write(out, rollout.solved().nodes(), columns);
    }
    out.flush();
  }

  private @Nullable Stages stages(Rollout rollout) {
    Long budget = stageBudget;
    return budget == null ? null : views.compute(deadline, () -> Stages.within(rollout, budget));
  }
}
