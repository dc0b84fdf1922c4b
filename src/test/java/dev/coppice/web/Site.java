package dev.coppice.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.coppice.Deployment;
import dev.coppice.config.Setting;
import dev.coppice.config.Settings;
import dev.coppice.network.Change;
import dev.coppice.network.NetworkEvent;
import dev.coppice.streams.Service;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;

/** A web server on a free loopback port, and a client of it. */
public final class Site implements AutoCloseable {
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  record Reply(int status, String type, String body) {
    JsonNode json() throws IOException {
      return new ObjectMapper().readTree(body);
    }

    void isProblem(int expected, String reason, String words) throws IOException {
      assertThat(status).as(body).isEqualTo(expected);
      assertThat(type).startsWith("application/json");
      assertThat(json().get("reason").asText()).isEqualTo(reason);
      assertThat(json().get("message").asText()).contains(words);
    }
  }

  private final WebServer server;

  public Site(Deployment deployment) {
    this(deployment.settings, deployment.service(), deployment.metrics());
  }

  Site(Settings settings, Service service, PrometheusMeterRegistry metrics) {
    server =
        new WebServer(new Access(settings.with(Setting.HTTP_PORT, 0)), settings, service, metrics);
  }

  /** A root that costs 10, a rich branch {@code a}, and a poor branch {@code b} that is pruned. */
  public static NetworkEvent village(String networkId) {
    return NetworkEvent.of(
        networkId,
        Change.upsert("root").withCost("10").withPosition(0, 0),
        Change.upsert("a").withParent("root").withProfit("30").withCost("5").withPosition(-100, 0),
        Change.upsert("b").withParent("root").withProfit("4").withCost("4").withPosition(100, 0));
  }

  /** A row of houses east of 9° E, 50° N, which earn less and less. */
  static NetworkEvent street(String networkId, int houses) {
    List<Change> changes =
        new ArrayList<>(List.of(Change.upsert("root").withCost("1000").withPosition(9, 50)));
    for (int n = 1; n <= houses; n++) {
      changes.add(
          Change.upsert("house-" + n)
              .withParent(n == 1 ? "root" : "house-" + (n - 1))
              .withProfit(Integer.toString(100 * (houses + 1 - n)))
              .withCost(n < houses ? "100" : "100.25")
              .withPosition((9000 + n) / 1000.0, 50));
    }
    return NetworkEvent.of(networkId, changes.toArray(Change[]::new));
  }

  static String escape(String id) {
    return URLEncoder.encode(id, UTF_8).replace("+", "%20");
  }

  List<String> routes() {
    return server.routes();
  }

  String url() {
    return server.url();
  }

  HttpRequest.Builder request(String path) {
    return HttpRequest.newBuilder(URI.create(url() + path));
  }

  Reply get(String path) throws IOException, InterruptedException {
    return send(request(path));
  }

  public JsonNode json(String path) throws IOException, InterruptedException {
    Reply reply = get(path);
    assertThat(reply.status()).as(reply.body()).isEqualTo(200);
    return reply.json();
  }

  Reply post(String path, String type, String body) throws IOException, InterruptedException {
    return send(
        request(path).header("Content-Type", type).POST(HttpRequest.BodyPublishers.ofString(body)));
  }

  HttpResponse<String> ask(String method, String path) throws IOException, InterruptedException {
    return CLIENT.send(
        request(path).method(method, HttpRequest.BodyPublishers.noBody()).build(),
        HttpResponse.BodyHandlers.ofString());
  }

  Reply send(HttpRequest.Builder request) throws IOException, InterruptedException {
    HttpResponse<String> response =
        CLIENT.send(request.build(), HttpResponse.BodyHandlers.ofString());
    return new Reply(
        response.statusCode(),
        response.headers().firstValue("Content-Type").orElse(""),
        response.body());
  }

  @Override
  public void close() {
    server.close();
  }
}
