package dev.coppice.web;

import dev.coppice.web.http.JsonReplies;
import dev.coppice.web.view.Page;
import io.javalin.Javalin;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import io.javalin.http.HttpStatus;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.eclipse.jetty.ee10.servlet.FilterHolder;

/** What the service and the bridge both serve: access rules, errors as JSON, health and metrics. */
public final class HttpServer implements AutoCloseable {
  static final String LIVE = "/health/live";
  static final String READY = "/health/ready";

  private final Javalin server;
  private final String host;
  private final List<String> routes = new ArrayList<>();

  /** Starts a server with health and metrics only. */
  public HttpServer(
      Access access, BooleanSupplier live, BooleanSupplier ready, PrometheusMeterRegistry metrics) {
    this(access, live, ready, metrics, more -> {});
  }

  HttpServer(
      Access access,
      BooleanSupplier live,
      BooleanSupplier ready,
      PrometheusMeterRegistry metrics,
      Consumer<RoutesConfig> moreRoutes) {
    host = access.host();
    server =
        Javalin.create(
                config -> {
                  config.startup.showJavalinBanner = false;
                  config.startup.showOldJavalinVersionWarning = false;
                  config.http.prefer405over404 = true;
                  config.events.handlerAdded(
                      handler ->
                          routes.add(handler.getHttpMethod().name() + " " + handler.getPath()));
                  config.routes.exception(Exception.class, JsonReplies::failure);
                  // Javalin has its own handler for these, which would otherwise win.
                  config.routes.exception(HttpResponseException.class, JsonReplies::failure);
                  // Javalin would answer a HEAD itself, with 200 for every route.
                  config.jetty.modifyServletContextHandler(
                      handler ->
                          handler.addFilter(
                              new FilterHolder(HttpServer::headAsGet),
                              "/*",
                              EnumSet.of(DispatcherType.REQUEST)));
                  config.routes.before(Page::confine);
                  config.routes.before(access::check);
                  moreRoutes.accept(config.routes);
                  config.routes.get(LIVE, context -> health(context, live.getAsBoolean()));
                  config.routes.get(READY, context -> health(context, ready.getAsBoolean()));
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

  /** Each as its method and path. */
  List<String> routes() {
    return routes;
  }

  @Override
  public void close() {
    server.stop();
  }

  /** Jetty still knows the real method, and leaves the body out. */
  private static void headAsGet(ServletRequest request, ServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    if (request instanceof HttpServletRequest http && http.getMethod().equals("HEAD")) {
      http.setAttribute(DownloadFiles.HEAD, true);
      chain.doFilter(
          new HttpServletRequestWrapper(http) {
            @Override
            public String getMethod() {
              return "GET";
            }
          },
          response);
    } else {
      chain.doFilter(request, response);
    }
  }

  private static void health(Context context, boolean up) {
    context
        .status(up ? HttpStatus.OK : HttpStatus.SERVICE_UNAVAILABLE)
        .contentType("application/json")
        .result(up ? "{\"status\":\"UP\"}" : "{\"status\":\"DOWN\"}");
  }
}
