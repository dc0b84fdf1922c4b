package dev.coppice.faults;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import dev.coppice.embedded.Loopback;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import javax.net.ssl.SSLContext;

/** A proxy for a registry, which can go down, stall, give an error, or demand a password. */
final class FlakyRegistry implements AutoCloseable {
  /** What the proxy does with a request. */
  enum Mood {
    WELL(200),
    DOWN(0),
    SLOW(0),
    UNAUTHORIZED(401),
    THROTTLED(429),
    BROKEN(500);

    private final int status;

    Mood(int status) {
      this.status = status;
    }
  }

  static final List<Mood> OUTAGES =
      List.of(Mood.DOWN, Mood.SLOW, Mood.UNAUTHORIZED, Mood.THROTTLED, Mood.BROKEN);

  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final ExecutorService workers = Executors.newCachedThreadPool();
  private final InetSocketAddress address =
      new InetSocketAddress(Loopback.ADDRESS, Loopback.freePort());
  private final String target;
  private final SSLContext tls;
  private final String authorization;
  private volatile Mood mood = Mood.WELL;
  private HttpServer server;

  FlakyRegistry(String target) throws IOException {
    this(target, null, null);
  }

  /** Serves HTTPS, to requests with this {@code Authorization} header only. */
  FlakyRegistry(String target, SSLContext tls, String authorization) throws IOException {
    this.target = target;
    this.tls = tls;
    this.authorization = authorization;
    listen();
  }

  String url() {
    return (tls == null ? "http://" : "https://") + Loopback.ADDRESS + ':' + address.getPort();
  }

  void set(Mood next) throws IOException {
    if (mood == Mood.DOWN) {
      listen();
    }
    mood = next;
    if (next == Mood.DOWN) {
      server.stop(0);
    }
  }

  @Override
  public void close() {
    server.stop(0);
    workers.shutdownNow();
  }

  private void listen() throws IOException {
    if (tls == null) {
      server = HttpServer.create(address, 0);
    } else {
      HttpsServer secure = HttpsServer.create(address, 0);
      secure.setHttpsConfigurator(new HttpsConfigurator(tls));
      server = secure;
    }
    server.createContext("/", this::handle);
    server.setExecutor(workers);
    server.start();
  }

  private void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      byte[] body = exchange.getRequestBody().readAllBytes();
      while (mood == Mood.SLOW) {
        Thread.sleep(20);
      }
      boolean known =
          authorization == null
              || authorization.equals(exchange.getRequestHeaders().getFirst("Authorization"));
      int status = known ? mood.status : 401;
      if (status >= 400) {
        reply(exchange, status, ("{\"error_code\":" + status + "01}").getBytes(UTF_8));
        return;
      }
      HttpResponse<byte[]> answer =
          client.send(
              HttpRequest.newBuilder(URI.create(target + exchange.getRequestURI()))
                  .method(exchange.getRequestMethod(), HttpRequest.BodyPublishers.ofByteArray(body))
                  .build(),
              HttpResponse.BodyHandlers.ofByteArray());
      reply(exchange, answer.statusCode(), answer.body());
    } catch (InterruptedException closing) {
      Thread.currentThread().interrupt();
    }
  }

  private static void reply(HttpExchange exchange, int status, byte[] body) throws IOException {
    exchange.sendResponseHeaders(status, body.length);
    exchange.getResponseBody().write(body);
  }
}
