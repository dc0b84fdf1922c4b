package dev.coppice.wire.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.coppice.config.Setting;
import dev.coppice.config.Settings;
import dev.coppice.config.SetupException;
import dev.coppice.json.Json;
import dev.coppice.wire.Outage;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;

/** HTTP to the registry, trying each of its addresses in turn. No message holds a credential. */
public final class RegistryHttp {
  private static final String MEDIA_TYPE = "application/vnd.schemaregistry.v1+json";

  /** What a server said. */
  public record Answer(String from, int status, JsonNode body) {
    public int errorCode() {
      return status == 404 || status == 422 ? body.path("error_code").asInt() : 0;
    }

    /** Whether it is how some server says that it does not serve the path. */
    boolean isNoRoute() {
      return status == 400 || status == 404 || status == 405 || status == 501;
    }

    /** Whether asking again a moment later may do better. */
    boolean isPassing() {
      return status == 408 || status == 429 || status == 500 || (status >= 502 && status <= 504);
    }

    /** The body, if it is a success that has this field. */
    public JsonNode require(String field) {
      if (status != 200 || !body.hasNonNull(field)) {
        throw new Outage(
            from
                + " answered HTTP "
                + status
                + (status == 200 ? " without '" + field + "'. " : ". ")
                + (status == 401 || status == 403
                    ? "Check the basic.auth or bearer.auth settings."
                    : "Check its address and its health."));
      }
      return body;
    }
  }

  private final List<URI> addresses = new ArrayList<>();
  private final RegistryTls tls;
  private final RegistryAuth auth;
  private final int connectMillis;
  private final int readMillis;
  private final long retries;
  private final long firstWaitMillis;
  private final long longestWaitMillis;

  public RegistryHttp(Settings settings) {
    for (String text : settings.get(Setting.SCHEMA_REGISTRY_URL).split(",", -1)) {
      addresses.add(address(Setting.SCHEMA_REGISTRY_URL.key(), text.strip().replaceAll("/+$", "")));
    }
    tls = new RegistryTls(settings);
    auth = new RegistryAuth(settings, this::exchange);
    connectMillis = (int) settings.number("http.connect.timeout.ms", "10000", 1, Integer.MAX_VALUE);
    readMillis = (int) settings.number("http.read.timeout.ms", "10000", 1, Integer.MAX_VALUE);
    retries = settings.number("max.retries", "4", 0, Integer.MAX_VALUE);
    firstWaitMillis = settings.number("retries.wait.ms", "250", 0, Integer.MAX_VALUE);
    longestWaitMillis = settings.number("retries.max.wait.ms", "20000", 0, Integer.MAX_VALUE);
  }

  /** A POST if there is a body, else a GET. A busy registry is asked again, after growing waits. */
  public Answer call(String path, @Nullable String body) {
    Answer answer = callEach(path, body);
    long wait = firstWaitMillis;
    for (long retry = 0; retry < retries && answer.isPassing(); retry++) {
      try {
        Thread.sleep(Math.min(wait, longestWaitMillis));
      } catch (InterruptedException e) {
        throw new InterruptException(e);
      }
      wait = Math.min(2 * wait, longestWaitMillis);
      answer = callEach(path, body);
    }
    return answer;
  }

  private Answer callEach(String path, @Nullable String body) {
    for (int i = 0; ; i++) {
      URI base = addresses.get(i);
      boolean last = i == addresses.size() - 1;
      try {
        Map<String, String> headers = auth.headers(base);
        headers.put("Content-Type", MEDIA_TYPE);
        Answer answer = exchange("The schema registry", URI.create(base + path), headers, body);
        if (answer.status() == 401) {
          auth.forgetToken();
        }
        if (last || (answer.status() < 500 && !answer.isPassing())) {
          return answer;
        }
      } catch (Outage e) {
        if (last) {
          throw e;
        }
      }
    }
  }

  /** Checks a URL without quoting it, as it may hold a password. */
  static URI address(String key, String text) {
    String problem =
        "The setting " + key + " is not a URL. Write it as http://host:port or https://host:port.";
    try {
      URI uri = new URI(text);
      if (uri.getRawAuthority() == null || !text.matches("https?://.*")) {
        throw new SetupException(problem);
      }
      return uri;
    } catch (URISyntaxException e) {
      throw new SetupException(problem);
    }
  }

  private Answer exchange(
      String role, URI uri, Map<String, String> headers, @Nullable String body) {
    String server =
        role + " at " + uri.getScheme() + "://" + uri.getRawAuthority().replaceFirst(".*@", "");
    try {
      HttpURLConnection connection = (HttpURLConnection) uri.toURL().openConnection();
      tls.apply(connection);
      connection.setConnectTimeout(connectMillis);
      connection.setReadTimeout(readMillis);
      connection.setInstanceFollowRedirects(false);
      connection.setRequestProperty("Accept", MEDIA_TYPE + ", application/json");
      headers.forEach(connection::setRequestProperty);
      if (body != null) {
        connection.setDoOutput(true);
        try (OutputStream out = connection.getOutputStream()) {
          out.write(body.getBytes(UTF_8));
        }
      }
      int status = connection.getResponseCode();
      try (InputStream in =
          status < 400 ? connection.getInputStream() : connection.getErrorStream()) {
        return new Answer(
            server, status, in == null ? MissingNode.getInstance() : Json.MAPPER.readTree(in));
      } catch (JsonProcessingException e) {
        return new Answer(server, status, MissingNode.getInstance());
      }
    } catch (IOException e) {
      throw new Outage(
          server
              + " cannot be reached ("
              + e
              + "). Check that it is running and that the settings name it.",
          e);
    }
  }
}
