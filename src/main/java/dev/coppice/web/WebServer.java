package dev.coppice.web;

import dev.coppice.config.Settings;
import dev.coppice.streams.Service;
import dev.coppice.web.cache.Views;
import dev.coppice.web.features.FeatureRoutes;
import dev.coppice.web.view.Page;
import dev.coppice.web.view.PageRoutes;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.util.List;

/** The page and the API of one instance of the service. */
public final class WebServer implements AutoCloseable {
  private final Views views;
  private final DownloadFiles downloads = new DownloadFiles();
  private final EventRoute events;
  private final HttpServer server;

  public WebServer(
      Access access, Settings settings, Service service, PrometheusMeterRegistry metrics) {
    views = new Views(settings, Runtime.getRuntime().maxMemory(), service::solverBytes);
    events = new EventRoute(access, settings);
    server =
        new HttpServer(
            access,
            service::isLive,
            service::isReady,
            metrics,
            routes -> {
              Page.addTo(routes);
              new PublicRoutes(views, downloads).addTo(routes);
              new FeatureRoutes(views).addTo(routes);
              new PageRoutes(views).addTo(routes);
              events.addTo(routes);
            });
  }

  public String url() {
    return server.url();
  }

  List<String> routes() {
    return server.routes();
  }

  @Override
  public void close() {
    server.close();
    downloads.close();
    events.close();
    views.close();
  }
}
