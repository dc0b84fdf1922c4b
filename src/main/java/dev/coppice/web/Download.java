package dev.coppice.web;

import dev.coppice.network.model.Text;
import dev.coppice.planning.LimitedPlan;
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
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The form of an answer about a plan or a roll-out: JSON, or a file of every node, or a report. */
final class Download {
  private static final Map<String, String> TYPES =
      Map.of(
          "csv", "text/csv; charset=utf-8",
          "geojson", "application/geo+json",
          "html", "text/html; charset=utf-8");

  private final String format;
  private final VersionViews views;
  private final DownloadFiles files;
  private final Deadline deadline;

  /** Checks the parameter {@code format}. */
  Download(QueryParameters query, VersionViews views, DownloadFiles files, Deadline deadline) {
    this.files = files;
    this.views = views;
    this.deadline = deadline;
    format = query.optional("format", "json");
    if (!isJson() && !TYPES.containsKey(format)) {
      throw QueryParameters.bad(
          "format is " + Text.quote(format) + ". Use json, csv, geojson or html.");
    }
  }

  boolean isJson() {
    return format.equals("json");
  }

  /** Answers a request for more of a file that is being read, and says whether it was one. */
  boolean resume(Context context) throws IOException {
    return !isJson() && files.resume(context);
  }

  void ofRollout(VersionView view, @Nullable Stages stages, Context context) throws IOException {
    Rollout rollout = view.solved().rollout();
    write(
        view,
        "phases",
        PlanColumns.ofRollout(rollout, stages),
        () -> ReportContent.of(view.reportSource(), rollout, null, stages),
        context);
  }

  void ofPlan(VersionView view, LimitedPlan plan, Context context) throws IOException {
    Rollout rollout = view.solved().rollout();
    write(
        view,
        "plan",
        PlanColumns.ofPlan(plan::contains),
        () -> ReportContent.of(view.reportSource(), rollout, plan, null),
        context);
  }

  private void write(
      VersionView view,
      String name,
      List<Column> columns,
      Supplier<ReportContent> content,
      Context context)
      throws IOException {
    ReportContent report = format.equals("html") ? views.compute(deadline, content) : null;
    context
        .contentType(TYPES.getOrDefault(format, ""))
        .header(
            "Content-Disposition",
            "attachment; filename=" + (report == null ? name : "report") + "." + format);
    files.start(
        context,
        out -> {
          if (report != null) {
            HtmlReport.write(out, report);
          } else if (format.equals("csv")) {
            NodeCsvWriter.write(out, view.solved().study().nodes(), columns);
          } else {
            NodeGeoJsonWriter.write(out, view.solved().study().nodes(), columns);
          }
        });
  }
}
