package dev.coppice.web;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.coppice.network.model.Amounts;
import dev.coppice.planning.Explainer;
import dev.coppice.planning.Goal;
import dev.coppice.planning.LimitedPlan;
import dev.coppice.planning.Rollout;
import dev.coppice.planning.Unanswerable;
import dev.coppice.web.cache.NetworkSummary;
import dev.coppice.web.cache.VersionView;
import dev.coppice.web.cache.ViewCache;
import dev.coppice.web.cache.Views;
import dev.coppice.web.http.Deadline;
import dev.coppice.web.http.EventBody;
import dev.coppice.web.http.HttpProblem;
import dev.coppice.web.http.JsonReplies;
import dev.coppice.web.http.QueryParameters;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.function.Function;

/**
 * The documented routes that read. Users rely on their paths, parameters and fields, so these may
 * only be added to, here and in schemas/openapi.yaml.
 */
final class PublicRoutes {

  private static final int DEFAULT_PAGE = 100;
  private static final int LARGEST_PAGE = 1000;

  /** An answer, with the version that it is about. */
  record Answer(String networkId, long version, @JsonUnwrapped Object fields) {}

  private interface Reply {
    void write(VersionView view) throws IOException;
  }

  private final Views views;
  private final DownloadFiles files;

  /** These answers grow with the network, and last for as long as the client takes to read them. */
  private final Semaphore longAnswers = new Semaphore(2, true);

  PublicRoutes(Views views, DownloadFiles files) {
    this.files = files;
    this.views = views;
  }

  void addTo(RoutesConfig routes) {
    routes.get("/api/networks", views.admit(this::networks));
    routes.get("/api/rejections", views.admit(this::rejections));
    routes.get("/api/plan", views.admit(this::plan));
    routes.get("/api/phases", views.admit(this::phases));
    routes.get("/api/budget", views.admit(this::budget));
    routes.get("/api/cover", views.admit(this::cover));
    routes.get("/api/view/corner", views.admit(this::corner));
    routes.get("/api/explain", views.admit(this::explain));
    routes.post("/api/what-if", views.admit(this::whatIf));
  }

  private void networks(Context context, Deadline deadline) throws IOException {
    QueryParameters query = new QueryParameters(context, "contains", "after", "limit");
    String text = query.optional("contains", "");
    String after = query.optional("after", "");
    int limit = (int) query.count("limit", LARGEST_PAGE, DEFAULT_PAGE);
    JsonReplies.json(context, views.catalog.ask(deadline, known -> known.list(text, after, limit)));
  }

  private void rejections(Context context, Deadline deadline) throws IOException {
    String networkId = new QueryParameters(context, "network").optional("network");
    JsonReplies.json(
        context,
        views.catalog.ask(
            deadline, known -> Map.of("rejections", known.rejections().of(networkId))));
  }

  private void plan(Context context, Deadline deadline) throws IOException {
    longReply(
        context,
        new QueryParameters(context, "network", "version"),
        deadline,
        view -> answer(context, view, views.snapshots.compute(deadline, view::solution)));
  }

  private void budget(Context context, Deadline deadline) throws IOException {
    QueryParameters query =
        new QueryParameters(context, "network", "version", "budget", "fill", "format");
    long budget = Amounts.parse(query.required("budget"));
    boolean fill = query.flag("fill");
    limited(
        context,
        query,
        deadline,
        rollout ->
            fill
                ? LimitedPlan.best(rollout.solved(), Goal.fill(budget), null)
                : LimitedPlan.onFrontier(rollout, budget));
  }

  private void cover(Context context, Deadline deadline) throws IOException {
    QueryParameters query = new QueryParameters(context, "network", "version", "cover", "format");
    Goal goal = Goal.cover(query.required("cover"));
    limited(context, query, deadline, rollout -> LimitedPlan.best(rollout.solved(), goal, null));
  }

  /** For the page, whose slider also stops at the plans of the frontier that no budget gives. */
  private void corner(Context context, Deadline deadline) throws IOException {
    QueryParameters query = new QueryParameters(context, "network", "version", "cost", "format");
    long cost = Amounts.parse(query.required("cost"));
    limited(
        context,
        query,
        deadline,
        rollout -> LimitedPlan.atStep(rollout, rollout.lastStepCosting(cost), cost));
  }

  private void limited(
      Context context,
      QueryParameters query,
      Deadline deadline,
      Function<Rollout, LimitedPlan> search)
      throws IOException {
    Download download = new Download(query, views.snapshots, files, deadline);
    if (download.resume(context)) {
      return;
    }
    longReply(
        context,
        query,
        deadline,
        view -> {
          Rollout rollout = view.solved().rollout();
          if (download.isJson()) {
            answer(
                context,
                view,
                views.snapshots.compute(deadline, () -> search.apply(rollout).fields()));
          } else {
            download.ofPlan(
                view, views.snapshots.compute(deadline, () -> search.apply(rollout)), context);
          }
        });
  }

  private void phases(Context context, Deadline deadline) throws IOException {
    QueryParameters query =
        new QueryParameters(context, "network", "version", "format", "stageBudget", "fill");
    Download download = new Download(query, views.snapshots, files, deadline);
    PhaseTable table = new PhaseTable(query, views.snapshots, deadline);
    if (download.resume(context)) {
      return;
    }
    Reply reply =
        download.isJson()
            ? view -> answer(context, view, table.json(view))
            : view -> download.ofRollout(view, table.stages(view.solved().rollout()), context);
    longReply(context, query, deadline, reply);
  }

  private void explain(Context context, Deadline deadline) throws IOException {
    QueryParameters query = new QueryParameters(context, "network", "version", "node");
    String nodeId = query.required("node");
    reply(
        context,
        query,
        deadline,
        view -> {
          Explainer explainer = view.solved().explainer();
          try {
            answer(
                context, view, views.snapshots.compute(deadline, () -> explainer.explain(nodeId)));
          } catch (Unanswerable absent) {
            throw new HttpProblem(
                HttpProblem.Kind.NO_SUCH_NODE, String.valueOf(absent.getMessage()));
          }
        });
  }

  private void whatIf(Context context, Deadline deadline) throws IOException {
    QueryParameters query = new QueryParameters(context, "network", "version");
    String networkId = query.required("network");
    EventBody body = new EventBody(context, 1, "what-if");
    longReply(
        context,
        query,
        deadline,
        view ->
            answer(context, view, views.snapshots.whatIf(view, body.parse(networkId), deadline)));
  }

  private void longReply(Context context, QueryParameters query, Deadline deadline, Reply reply)
      throws IOException {
    deadline.acquire(longAnswers);
    try {
      reply(context, query, deadline, reply);
    } finally {
      longAnswers.release();
    }
  }

  private void reply(Context context, QueryParameters query, Deadline deadline, Reply reply)
      throws IOException {
    try (ViewCache.Held held = views.open(query, false, deadline)) {
      context.header("Coppice-Version", Long.toString(held.snapshot.summary().version()));
      reply.write(held.snapshot);
    }
  }

  private static void answer(Context context, VersionView view, Object fields) throws IOException {
    NetworkSummary summary = view.summary();
    JsonReplies.json(context, new Answer(summary.networkId(), summary.version(), fields));
  }
}
