package dev.coppice.web;

import dev.coppice.config.Settings;
import dev.coppice.streams.Service;
import dev.coppice.web.cache.Views;
import dev.coppice.web.http.JsonReplies;
import dev.coppice.web.view.Page;
import dev.coppice.web.view.PageRoutes;
import io.javalin.Javalin;
import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import io.javalin.http.HttpStatus;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;

/** The HTTP server of one instance. */
public final class WebServer implements AutoCloseable {
  static final String LIVE = "/health/live";
  static final String READY = "/health/ready";

  private final Javalin server;
  private final String host;
  private final Views views;

  public WebServer(
      Access access, Settings settings, Service service, PrometheusMeterRegistry metrics) {
    host = access.host();
    views = new Views(settings, Runtime.getRuntime().maxMemory());
    server =
        Javalin.create(
                config -> {
                  config.startup.showJavalinBanner = false;
                  config.startup.showOldJavalinVersionWarning = false;
                  config.http.prefer405over404 = true;
                  config.routes.exception(Exception.class, JsonReplies::failure);
                  // Javalin has its own handler for these, which would otherwise win.
                  config.routes.exception(HttpResponseException.class, JsonReplies::failure);
                  config.routes.before(Page::confine);
                  config.routes.before(access::check);
                  Page.addTo(config.routes);
                  new PublicRoutes(views).addTo(config.routes);
                  new PageRoutes(views).addTo(config.routes);
                  config.routes.get(LIVE, context -> health(context, service.isLive()));
                  config.routes.get(READY, context -> health(context, service.isReady()));
                  config.routes.get(
                      "/metrics",
                      context ->
                          context
                              .contentType("text/plain; version=0.0.4; charset=utf-8")
                              .result(metrics.scrape()));
                })
            .start(host, access.port());
  }

  public String url() {
    return "http://" + (host.contains(":") ? "[" + host + "]" : host) + ':' + server.port() + '/';
  }

  @Override
  public void close() {
    server.stop();
    views.close();
  }

  private static void health(Context context, boolean up) {
    context
        .status(up ? HttpStatus.OK : HttpStatus.SERVICE_UNAVAILABLE)
        .contentType("application/json")
        .result(up ? "{\"status\":\"UP\"}" : "{\"status\":\"DOWN\"}");
  }
}
