package dev.coppice.wire.registry;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import dev.coppice.Launched;
import dev.coppice.config.Settings;
import dev.coppice.config.SetupException;
import dev.coppice.embedded.Loopback;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.model.RulesVersion;
import dev.coppice.wire.Outage;
import dev.coppice.wire.avro.EventCodec;
import dev.coppice.wire.avro.Values;
import dev.coppice.wire.serde.Serdes;
import dev.coppice.wire.serde.TopicSerde;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Credentials, TLS and failures, against a server that answers as told. */
class RegistryClientTest {
  private final List<String> authorizations = new CopyOnWriteArrayList<>();
  private final Map<String, String> answers =
      new HashMap<>(Map.of("/token", "{\"access_token\":\"issued\",\"expires_in\":3600}"));
  private final List<String> requests = new CopyOnWriteArrayList<>();
  private final Queue<Integer> firstStatuses = new java.util.concurrent.ConcurrentLinkedQueue<>();
  private volatile int status = 200;
  private volatile String body = "{\"schema\":\"\\\"int\\\"\"}";
  private HttpServer server;
  private String url;

  @BeforeEach
  void start() throws IOException {
    serve(HttpServer.create(new InetSocketAddress(Loopback.ADDRESS, 0), 0), "http");
  }

  @AfterEach
  void stop() {
    server.stop(0);
  }

  @ParameterizedTest
  @CsvSource({
    "401,{}",
    "403,{}",
    "429,{}",
    "500,{}",
    "404,<html>",
    "404,{\"error_code\":404}",
    "200,<html>",
    "302,{}"
  })
  void anythingButTheRegistrysOwnNoIsAnOutageThatHidesThePassword(int status, String body) {
    this.status = status;
    this.body = body;
    RegistryClient registry =
        registry(Map.of("schema.registry.url", url.replace("//", "//me:hunter2@")));
    assertThatThrownBy(() -> registry.schema(1, "s"))
        .isInstanceOf(Outage.class)
        .hasMessageContaining("HTTP " + status)
        .hasMessageNotContaining("hunter2");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{\"error_code\":0}",
        "{\"message\":\"Not found\",\"code\":404}",
        "\"Not Found\"",
        "<html>"
      })
  void aMissingGuidRouteMeansNoSuchSchemaOnlyOnceTheRegistryShowsItself(String notFound) {
    status = 404;
    body = notFound;
    UUID guid = new UUID(1, 2);
    assertThatThrownBy(() -> registry(Map.of()).schema(guid, "s")).isInstanceOf(Outage.class);
    answers.put("/subjects/s/versions", "[1]");
    assertThat(registry(Map.of()).schema(guid, "s")).isEmpty();
    status = 503;
    assertThatThrownBy(() -> registry(Map.of()).schema(guid, "s")).isInstanceOf(Outage.class);
  }

  @Test
  void asksWithTheSubjectAndAgainWhileTheRegistryIsBusy() {
    firstStatuses.addAll(List.of(408, 429, 503));
    assertThat(registry(Map.of()).schema(7, "a b-value")).isPresent();
    assertThat(requests).hasSize(4).containsOnly("/schemas/ids/7?subject=a%20b-value");
  }

  @Test
  void readsASchemaWhoseNamesTheStrictParserDislikes() {
    body =
        Values.json("{}")
            .put(
                "schema",
                "{\"type\":\"record\",\"name\":\"db-1.Value\",\"fields\":[{\"name\":\"network-id\",\"type\":\"string\"},{\"name\":\"changes\",\"type\":\"null\"}]}")
            .toString();
    TopicSerde<NetworkEvent> serde =
        Serdes.of(new Settings(Map.of("schema.registry.url", url))).events();
    byte[] value = {0, 0, 0, 0, 1, 2, 'n'};
    assertThat(serde.read(value, new RecordHeaders())).isEqualTo(NetworkEvent.of("n"));
    assertThatThrownBy(() -> serde.read(value, new RecordHeaders(), RulesVersion.V1))
        .hasMessageContaining("not valid Avro");
  }

  @Test
  void aReadOnlyRegistryServesIfItHasTheSchemaAndIsNamedIfNot() {
    firstStatuses.add(422);
    status = 404;
    body = "{\"error_code\":42205}";
    assertThatThrownBy(() -> registry(Map.of()).idOf("s", EventCodec.INSTANCE))
        .isInstanceOf(SetupException.class)
        .hasMessageContaining("read-only")
        .hasMessageNotContaining("conflict");
    firstStatuses.add(422);
    answers.put("/subjects/s", "{\"id\":9}");
    assertThat(registry(Map.of()).idOf("s", EventCodec.INSTANCE)).isEqualTo(9);
  }

  @Test
  void sendsEachKindOfCredential() throws Exception {
    registry(Map.of("schema.registry.url", url.replace("//", "//a:b%40c@"))).schema(1, "s");
    registry(
            Map.of(
                "basic.auth.credentials.source",
                "USER_INFO",
                "schema.registry.basic.auth.user.info",
                "d:e"))
        .schema(1, "s");
    registry(
            Map.of(
                "basic.auth.credentials.source",
                "SASL_INHERIT",
                "sasl.jaas.config",
                "M required username=\"f\" password='g';"))
        .schema(1, "s");
    registry(Map.of("bearer.auth.credentials.source", "STATIC_TOKEN", "bearer.auth.token", "fixed"))
        .schema(1, "s");
    RegistryClient oauth =
        registry(
            Map.of(
                "bearer.auth.credentials.source",
                "OAUTHBEARER",
                "bearer.auth.issuer.endpoint.url",
                url + "/token",
                "bearer.auth.client.id",
                "h",
                "bearer.auth.client.secret",
                "i"));
    oauth.schema(1, "s");
    oauth.schema(2, "s");
    assertThat(authorizations)
        .containsExactly(
            basic("a:b@c"),
            basic("d:e"),
            basic("f:g"),
            "Bearer fixed",
            basic("h:i"),
            "Bearer issued",
            "Bearer issued");
  }

  @Test
  void triesTheNextAddressAndFollowsReferences() throws Exception {
    HttpServer broken = HttpServer.create(new InetSocketAddress(Loopback.ADDRESS, 0), 0);
    broken.createContext("/", HttpExchange::close);
    broken.start();
    try {
      body =
          "{\"schema\":\"[\\\"E\\\"]\",\"references\":[{\"name\":\"E\",\"subject\":\"e\",\"version\":1}]}";
      answers.put(
          "/subjects/e/versions/1",
          Values.json("{}")
              .put("schema", "{\"type\":\"enum\",\"name\":\"E\",\"symbols\":[\"A\"]}")
              .toString());
      RegistryClient registry =
          registry(
              Map.of(
                  "schema.registry.url",
                  "http://127.0.0.1:" + broken.getAddress().getPort() + ", " + url + "/"));
      assertThat(registry.schema(1, "s").orElseThrow().avro().getTypes().get(0).getEnumSymbols())
          .containsExactly("A");
    } finally {
      broken.stop(0);
    }
  }

  @Test
  void trustsTheConfiguredStoreAndNoStranger(@TempDir Path folder) throws Exception {
    Path store = folder.resolve("store.p12");
    try (Launched keytool =
        new Launched(
            folder,
            Map.of(),
            List.of(
                Path.of(Launched.JAVA).resolveSibling("keytool").toString(),
                "-genkeypair",
                "-keyalg",
                "EC",
                "-dname",
                "CN=test",
                "-ext",
                "san=ip:127.0.0.1",
                "-keystore",
                store.toString(),
                "-storepass",
                "secret"))) {
      assertThat(keytool.awaitExit()).isZero();
    }
    KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
    keys.init(KeyStore.getInstance(store.toFile(), "secret".toCharArray()), "secret".toCharArray());
    SSLContext tls = SSLContext.getInstance("TLS");
    tls.init(keys.getKeyManagers(), null, null);
    HttpsServer secure = HttpsServer.create(new InetSocketAddress(Loopback.ADDRESS, 0), 0);
    secure.setHttpsConfigurator(new HttpsConfigurator(tls));
    stop();
    serve(secure, "https");
    assertThatThrownBy(() -> registry(Map.of()).schema(1, "s"))
        .isInstanceOf(Outage.class)
        .hasMessageContaining("SSLHandshakeException");
    assertThat(
            registry(
                    Map.of(
                        "schema.registry.ssl.truststore.location",
                        store.toString(),
                        "schema.registry.ssl.truststore.password",
                        "secret"))
                .schema(1, "s"))
        .isPresent();
  }

  private void serve(HttpServer created, String scheme) {
    server = created;
    url = scheme + "://127.0.0.1:" + server.getAddress().getPort();
    server.createContext(
        "/",
        exchange -> {
          try (exchange) {
            authorizations.add(exchange.getRequestHeaders().getFirst("Authorization"));
            requests.add(exchange.getRequestURI().toString());
            Integer passing = firstStatuses.poll();
            exchange.sendResponseHeaders(
                passing != null
                    ? passing
                    : answers.containsKey(exchange.getRequestURI().getPath()) ? 200 : status,
                0);
            exchange
                .getResponseBody()
                .write(
                    answers.getOrDefault(exchange.getRequestURI().getPath(), body).getBytes(UTF_8));
          }
        });
    server.start();
  }

  private RegistryClient registry(Map<String, String> settings) {
    return new RegistryClient(
        new Settings(settings)
            .withDefault("schema.registry.url", url)
            .withDefault("retries.wait.ms", "1"));
  }

  private static String basic(String userInfo) {
    return "Basic " + Base64.getEncoder().encodeToString(userInfo.getBytes(UTF_8));
  }
}
