package dev.coppice.wire.registry;

import dev.coppice.config.Settings;
import dev.coppice.config.SetupException;
import java.net.HttpURLConnection;
import java.util.HashMap;
import java.util.Map;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLSocketFactory;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.SslConfigs;
import org.apache.kafka.common.security.ssl.DefaultSslEngineFactory;
import org.jspecify.annotations.Nullable;

/** TLS to the registry, from {@code schema.registry.ssl.*}. Kafka's client loads the stores. */
final class RegistryTls {
  private static final String PREFIX = "schema.registry.";

  private final @Nullable SSLSocketFactory sockets;
  private final boolean anyHostName;

  RegistryTls(Settings settings) {
    Map<String, String> given = new HashMap<>();
    settings
        .asMap()
        .forEach(
            (key, value) -> {
              if (key.startsWith(PREFIX + "ssl.")) {
                given.put(key.substring(PREFIX.length()), value);
              }
            });
    anyHostName = "".equals(given.get(SslConfigs.SSL_ENDPOINT_IDENTIFICATION_ALGORITHM_CONFIG));
    sockets = given.isEmpty() ? null : load(given);
  }

  void apply(HttpURLConnection connection) {
    if (sockets != null && connection instanceof HttpsURLConnection secure) {
      secure.setSSLSocketFactory(sockets);
      if (anyHostName) {
        secure.setHostnameVerifier((host, session) -> true);
      }
    }
  }

  private static SSLSocketFactory load(Map<String, String> given) {
    try (DefaultSslEngineFactory factory = new DefaultSslEngineFactory()) {
      factory.configure(new ConfigDef().withClientSslSupport().parse(given));
      return factory.sslContext().getSocketFactory();
    } catch (KafkaException e) {
      throw new SetupException(
          "The "
              + PREFIX
              + "ssl settings do not load ("
              + e.getMessage()
              + "). Check each store's location, type and password.",
          e);
    }
  }
}
