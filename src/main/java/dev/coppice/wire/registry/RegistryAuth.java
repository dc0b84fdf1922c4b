package dev.coppice.wire.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.coppice.config.Settings;
import dev.coppice.config.SetupException;
import dev.coppice.network.model.Text;
import java.net.URI;
import java.net.URLEncoder;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The registry's credentials, from the keys that Confluent's clients use. */
final class RegistryAuth {
  /** One HTTP request. */
  interface Exchange {
    RegistryHttp.Answer send(
        String role, URI uri, Map<String, String> headers, @Nullable String body);
  }

  private static final String BASIC_SOURCE = "basic.auth.credentials.source";
  private static final String BEARER_SOURCE = "bearer.auth.credentials.source";
  private static final String USER_INFO = "basic.auth.user.info";
  private static final String TOKEN = "bearer.auth.token";

  private final Settings settings;
  private final Exchange exchange;
  private @Nullable String issued;
  private long renewAt;

  RegistryAuth(Settings settings, Exchange exchange) {
    this.settings = settings;
    this.exchange = exchange;
  }

  Map<String, String> headers(URI registry) {
    Map<String, String> headers = new HashMap<>();
    String token = bearerToken();
    String user = userInfo(registry);
    if (!token.isEmpty()) {
      headers.put("Authorization", "Bearer " + token);
      headers.put("target-sr-cluster", get("bearer.auth.logical.cluster"));
      headers.put("Confluent-Identity-Pool-Id", get("bearer.auth.identity.pool.id"));
      headers.values().removeIf(String::isEmpty);
    } else if (!user.isEmpty()) {
      headers.put("Authorization", basic(user));
    }
    // The JDK would refuse these too, but by quoting the value.
    if (headers.values().stream()
        .anyMatch(value -> value.chars().anyMatch(Character::isISOControl))) {
      throw new SetupException(
          "A bearer.auth setting holds a line break or control character. Remove it.");
    }
    return headers;
  }

  synchronized void forgetToken() {
    issued = null;
  }

  private String userInfo(URI registry) {
    String source = get(BASIC_SOURCE);
    return switch (source) {
      case "USER_INFO" -> require(USER_INFO);
      case "SASL_INHERIT" -> jaas("username") + ':' + jaas("password");
      case "", "URL" -> registry.getUserInfo() != null ? registry.getUserInfo() : get(USER_INFO);
      default -> throw unsupported(BASIC_SOURCE, "URL, USER_INFO or SASL_INHERIT");
    };
  }

  private String bearerToken() {
    return switch (get(BEARER_SOURCE)) {
      case "" -> get(TOKEN);
      case "STATIC_TOKEN" -> require(TOKEN);
      case "OAUTHBEARER" -> issuedToken();
      default -> throw unsupported(BEARER_SOURCE, "STATIC_TOKEN or OAUTHBEARER");
    };
  }

  /** OAuth's client-credentials grant, renewed halfway through the token's life. */
  private synchronized String issuedToken() {
    if (issued == null || System.nanoTime() - renewAt > 0) {
      String key = "bearer.auth.issuer.endpoint.url";
      String scope = get("bearer.auth.scope");
      JsonNode grant =
          exchange
              .send(
                  "The token issuer",
                  RegistryHttp.address(key, require(key)),
                  Map.of(
                      "Authorization",
                      basic(
                          require("bearer.auth.client.id")
                              + ':'
                              + require("bearer.auth.client.secret")),
                      "Content-Type",
                      "application/x-www-form-urlencoded"),
                  "grant_type=client_credentials"
                      + (scope.isEmpty() ? "" : "&scope=" + URLEncoder.encode(scope, UTF_8)))
              .require("access_token");
      renewAt =
          System.nanoTime() + TimeUnit.SECONDS.toNanos(grant.path("expires_in").asInt(60)) / 2;
      issued = grant.path("access_token").asText();
    }
    return issued;
  }

  private String jaas(String option) {
    Matcher match =
        Pattern.compile("\\b" + option + "\\s*=\\s*([\"'])(.*?)\\1")
            .matcher(require("sasl.jaas.config"));
    if (!match.find()) {
      throw new SetupException(
          BASIC_SOURCE
              + " is SASL_INHERIT, but sasl.jaas.config has no quoted "
              + option
              + ". Add it, or use USER_INFO.");
    }
    return match.group(2);
  }

  /** Confluent's clients take each key with or without this prefix. */
  private String get(String key) {
    return settings.get("schema.registry." + key, settings.get(key, ""));
  }

  private String require(String key) {
    if (get(key).isEmpty()) {
      throw new SetupException(
          "The registry's credentials source needs the setting " + key + ". Add it.");
    }
    return get(key);
  }

  private SetupException unsupported(String key, String choices) {
    return new SetupException(
        "The setting " + key + " is " + Text.quote(get(key)) + ". Use " + choices + ".");
  }

  private static String basic(String userInfo) {
    return "Basic " + Base64.getEncoder().encodeToString(userInfo.getBytes(UTF_8));
  }
}
