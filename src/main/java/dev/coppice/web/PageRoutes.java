package dev.coppice.web;

import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import java.io.IOException;
import java.util.List;

/** The routes under {@code /api/view}. They serve the page alone, and change with it. */
final class PageRoutes {
  record Status(Summary latest, List<Trail.Point> history) {}

  private final Views views;

  PageRoutes(Views views) {
    this.views = views;
  }

  void addTo(RoutesConfig routes) {
    routes.get("/api/view/status", views.admit(this::status));
    routes.get("/api/view/scene", views.admit(this::scene));
    routes.get("/api/view/search", views.admit(this::search));
  }

  /** The page polls this, so a viewer's cost does not depend on how often the network changes. */
  private void status(Context context, Deadline deadline) throws IOException {
    String id = new Query(context, "network").required("network");
    Replies.json(
        context,
        views.catalog.ask(deadline, known -> new Status(known.latest(id), known.history(id))));
  }

  private void scene(Context context, Deadline deadline) {
    Query query = new Query(context, "network", "version", "shown");
    long shown = query.count("shown", Long.MAX_VALUE, 0);
    try (Shelf.Held held = views.open(query, true, deadline)) {
      if (held.snapshot.summary().version() <= shown) {
        context.status(HttpStatus.NO_CONTENT);
      } else {
        context
            .contentType(Replies.JSON)
            .result(views.snapshots.compute(deadline, held.snapshot::scene).json());
      }
    }
  }

  private void search(Context context, Deadline deadline) throws IOException {
    Query query = new Query(context, "network", "version", "text");
    String text = query.required("text");
    try (Shelf.Held held = views.open(query, false, deadline)) {
      Replies.json(
          context, views.snapshots.compute(deadline, () -> Search.in(held.snapshot, text)));
    }
  }
}
