package dev.coppice.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.coppice.config.SetupException;
import dev.coppice.embedded.RegistryApi.Failure;
import dev.coppice.json.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** A small Confluent-compatible schema registry on loopback. */
public final class RegistryServer implements AutoCloseable {
  private static final int MOST_BODY_BYTES = 1 << 20;

  private final RegistryApi api;
  private final HttpServer server;
  private final ExecutorService workers = Executors.newCachedThreadPool();

  /** Serves the schemas in {@code file}, which is created with the first one. */
  public RegistryServer(Path file, int port) {
    api = new RegistryApi(new SchemaStore(file));
    try {
      server = HttpServer.create(new InetSocketAddress(Loopback.ADDRESS, port), 0);
    } catch (IOException e) {
      throw new SetupException(
          "The registry cannot listen on port "
              + port
              + " ("
              + e.getMessage()
              + "). Choose another with --registry-port.",
          e);
    }
    server.createContext("/", this::handle);
    server.setExecutor(workers);
    server.start();
  }

  public String url() {
    return "http://" + Loopback.ADDRESS + ':' + server.getAddress().getPort();
  }

  @Override
  public void close() {
    server.stop(0);
    workers.shutdownNow();
  }

  private void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      int status = 200;
      Object answer;
      try {
        answer = answer(exchange);
      } catch (Failure failure) {
        status = failure.status();
        answer = failure.body();
      }
      byte[] body = Json.MAPPER.writeValueAsBytes(answer);
      exchange.getResponseHeaders().set("Content-Type", "application/vnd.schemaregistry.v1+json");
      exchange.sendResponseHeaders(status, body.length);
      exchange.getResponseBody().write(body);
    }
  }

  private Object answer(HttpExchange exchange) throws IOException {
    if (!Loopback.isLocalHost(exchange.getRequestHeaders().getFirst("Host"))
        || exchange.getRequestHeaders().containsKey("Origin")) {
      throw new Failure(
          403,
          "The embedded registry serves programs on this machine only. Address it as 127.0.0.1 or localhost.");
    }
    List<String> path =
        Arrays.stream(exchange.getRequestURI().getRawPath().split("/", -1))
            .filter(segment -> !segment.isEmpty())
            .map(segment -> URLDecoder.decode(segment.replace("+", "%2B"), UTF_8))
            .toList();
    try {
      return switch (exchange.getRequestMethod()) {
        case "GET" -> api.get(path);
        case "POST" ->
            api.post(
                path, Json.MAPPER.readTree(exchange.getRequestBody().readNBytes(MOST_BODY_BYTES)));
        default -> throw new Failure(405, "The embedded registry takes GET and POST only.");
      };
    } catch (JsonProcessingException e) {
      throw new Failure(
          400, "The body must be JSON of at most 1 MiB, such as {\"schema\": \"...\"}.");
    } catch (UncheckedIOException e) {
      throw new Failure(50001, "The schema could not be stored: " + e.getMessage());
    }
  }
}
