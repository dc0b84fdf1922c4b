package dev.coppice.web.view;

import dev.coppice.network.Pin;
import dev.coppice.network.model.Amounts;
import dev.coppice.network.model.Node;
import dev.coppice.network.model.Text;
import dev.coppice.planning.Goal;
import dev.coppice.planning.LimitedPlan;
import dev.coppice.planning.SolvedTree;
import dev.coppice.snapshot.RatioHistory;
import dev.coppice.web.cache.NetworkDrawing;
import dev.coppice.web.cache.NetworkSummary;
import dev.coppice.web.cache.VersionView;
import dev.coppice.web.cache.ViewCache;
import dev.coppice.web.cache.Views;
import dev.coppice.web.http.Deadline;
import dev.coppice.web.http.HttpProblem;
import dev.coppice.web.http.JsonReplies;
import dev.coppice.web.http.QueryParameters;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;

/** The routes under {@code /api/view}. They serve the page alone, and change with it. */
public final class PageRoutes {
  record Status(NetworkSummary latest, List<RatioHistory.Point> history) {}

  /** What a draft can change of a node. */
  record Editable(String profit, String cost, Pin pin) {}

  /** The best plan for a budget, with the ids of those of its nodes that are drawn. */
  record Filled(
      String profit,
      String cost,
      int size,
      boolean optimal,
      String upperBound,
      List<String> drawn) {}

  private final Views views;

  public PageRoutes(Views views) {
    this.views = views;
  }

  public void addTo(RoutesConfig routes) {
    routes.get("/api/view/status", views.admit(this::status));
    routes.get("/api/view/scene", views.admit(this::scene));
    routes.get("/api/view/fill", views.admit(this::fill));
    routes.get("/api/view/node", views.admit(this::node));
    routes.get("/api/view/search", views.admit(this::search));
  }

  /** The page polls this, so a viewer's cost does not depend on how often the network changes. */
  private void status(Context context, Deadline deadline) throws IOException {
    String id = new QueryParameters(context, "network").required("network");
    JsonReplies.json(
        context,
        views.catalog.ask(deadline, known -> new Status(known.latest(id), known.history(id))));
  }

  private void scene(Context context, Deadline deadline) {
    QueryParameters query = new QueryParameters(context, "network", "version", "shown");
    long shown = query.count("shown", Long.MAX_VALUE, 0);
    try (ViewCache.Held held = views.open(query, true, deadline)) {
      if (held.snapshot.summary().version() <= shown) {
        context.status(HttpStatus.NO_CONTENT);
      } else {
        context
            .contentType(JsonReplies.JSON)
            .result(views.snapshots.compute(deadline, held.snapshot::scene).json());
      }
    }
  }

  private void fill(Context context, Deadline deadline) throws IOException {
    QueryParameters query = new QueryParameters(context, "network", "version", "budget");
    Goal goal = Goal.fill(Amounts.parse(query.required("budget")));
    try (ViewCache.Held held = views.open(query, false, deadline)) {
      JsonReplies.json(
          context, views.snapshots.compute(deadline, () -> filled(held.snapshot, goal)));
    }
  }

  private static Filled filled(VersionView view, Goal goal) {
    SolvedTree solved = view.solved().study();
    LimitedPlan plan = LimitedPlan.best(solved, goal, null);
    NetworkDrawing drawing = view.scene();
    return new Filled(
        Amounts.format(plan.totals().profit()),
        Amounts.format(plan.totals().cost()),
        plan.size(),
        plan.isOptimal(),
        Amounts.format(plan.bound()),
        IntStream.range(0, solved.nodes().size())
            .filter(v -> plan.contains(v) && drawing.drawnAs(v) == v)
            .mapToObj(solved.nodes()::id)
            .toList());
  }

  private void node(Context context, Deadline deadline) throws IOException {
    QueryParameters query = new QueryParameters(context, "network", "version", "node");
    String id = query.required("node");
    try (ViewCache.Held held = views.open(query, false, deadline)) {
      SolvedTree solved = held.snapshot.solved().rollout().solved();
      if (solved.indexOf(id) < 0) {
        throw new HttpProblem(
            HttpProblem.Kind.NO_SUCH_NODE, "This version has no node " + Text.quote(id) + ".");
      }
      Node node = solved.nodes().get(solved.indexOf(id));
      JsonReplies.json(
          context,
          new Editable(Amounts.format(node.profit()), Amounts.format(node.cost()), node.pin()));
    }
  }

  private void search(Context context, Deadline deadline) throws IOException {
    QueryParameters query = new QueryParameters(context, "network", "version", "text");
    String text = query.required("text");
    try (ViewCache.Held held = views.open(query, false, deadline)) {
      JsonReplies.json(
          context, views.snapshots.compute(deadline, () -> NodeSearch.in(held.snapshot, text)));
    }
  }
}
