package dev.coppice.web.view;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.network.model.Text;
import dev.coppice.results.report.PageFiles;
import dev.coppice.web.http.HttpProblem;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.util.Map;
import java.util.regex.Pattern;

/** Serves the page's files from the class path. */
public final class Page {
  private static final Pattern FILE_NAME = Pattern.compile("[a-z0-9-]+(\\.min)?\\.(js|css|svg)");
  private static final Map<String, String> TYPES =
      Map.of(
          "html", "text/html", "js", "text/javascript", "css", "text/css", "svg", "image/svg+xml");

  /** Trusted types make the browser refuse any string as markup, so an id can only ever be text. */
  private static final String POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self';"
          + " base-uri 'none'; form-action 'none'; frame-ancestors 'none';"
          + " require-trusted-types-for 'script'; trusted-types 'none'";

  private Page() {}

  public static void addTo(RoutesConfig routes) {
    routes.get("/", context -> send(context, "index.html"));
    routes.get(
        "/assets/{name}",
        context -> {
          String name = context.pathParam("name");
          if (!FILE_NAME.matcher(name).matches()) {
            throw absent(name);
          }
          send(context, name);
        });
  }

  /** Sets the headers that every response has. */
  public static void confine(Context context) {
    context
        .header("Content-Security-Policy", POLICY)
        .header("X-Content-Type-Options", "nosniff")
        .header("Cross-Origin-Resource-Policy", "same-origin")
        .header("Referrer-Policy", "no-referrer")
        .header("Cache-Control", "no-store");
  }

  private static void send(Context context, String name) {
    String text = PageFiles.find(name);
    if (text == null) {
      throw absent(name);
    }
    context
        .contentType(TYPES.get(name.substring(name.lastIndexOf('.') + 1)) + "; charset=utf-8")
        .result(text.getBytes(UTF_8));
  }

  private static HttpProblem absent(String name) {
    return new HttpProblem(
        HttpProblem.Kind.NO_SUCH_ROUTE,
        "The page has no file " + Text.quote(name) + ". Reload it.");
  }
}
