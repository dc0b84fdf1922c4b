package dev.coppice.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.network.model.Limits;
import dev.coppice.network.model.Rules;
import dev.coppice.network.model.Text;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * All settings in one map: Coppice's own, the registry client's, and any for Kafka. It may hold
 * secrets, so it has no {@code toString}.
 */
public final class Settings {
  private static final String VARIABLE_PREFIX = "COPPICE_";

  /** Names the settings file, and is no setting itself. */
  public static final String FILE_VARIABLE = "COPPICE_CONFIG";

  /**
   * What Kubernetes sets for a service named {@code coppice} or {@code coppice-...}, as NAME=value.
   * A service {@code coppice-http} even sets {@code COPPICE_HTTP_PORT}, to a {@code tcp://}
   * address.
   */
  private static final Pattern SERVICE_LINK =
      Pattern.compile(
          "\\w*_(SERVICE_(HOST|PORT(_\\w+)?)=|PORT=(tcp|udp|sctp)://|PORT_[0-9]+_(TCP|UDP|SCTP)(_PROTO|_PORT|_ADDR)?=)");

  /** So that a variable may also be named after its flag. */
  private static final Map<String, Setting> FLAG_NAMES =
      Map.of(
          "bootstrap.server",
          Setting.BOOTSTRAP_SERVERS,
          "schema.registry",
          Setting.SCHEMA_REGISTRY_URL);

  private final Map<String, String> values;

  public Settings(Map<String, String> values) {
    this.values = Map.copyOf(values);
  }

  /** A properties file, overridden by {@code COPPICE_*} variables. */
  public static Settings load(@Nullable Path file, Map<String, String> environment) {
    Map<String, String> values = new HashMap<>();
    if (file != null) {
      Properties properties = new Properties();
      try {
        properties.load(new StringReader(Files.readString(file, UTF_8).replace("\ufeff", "")));
      } catch (IOException | IllegalArgumentException e) {
        throw new SetupException(
            "Cannot read the settings file "
                + Text.quote(file.toString())
                + " ("
                + e.getClass().getSimpleName()
                + "). Give the path of a UTF-8 file of key=value lines.",
            e);
      }
      properties
          .stringPropertyNames()
          .forEach(key -> values.put(key, properties.getProperty(key).strip()));
    }
    new TreeMap<>(environment)
        .forEach(
            (name, value) -> {
              if (name.startsWith(VARIABLE_PREFIX)
                  && !value.isEmpty()
                  && !name.equals(FILE_VARIABLE)
                  && !SERVICE_LINK.matcher(name + '=' + value).lookingAt()) {
                String key =
                    name.substring(VARIABLE_PREFIX.length())
                        .toLowerCase(Locale.ROOT)
                        .replace('_', '.');
                Setting alias = FLAG_NAMES.get(key);
                values.put(alias == null ? key : alias.key(), value);
              }
            });
    return new Settings(values);
  }

  /** The environment variable that sets a key. */
  static String variable(String key) {
    return VARIABLE_PREFIX + key.toUpperCase(Locale.ROOT).replace('.', '_');
  }

  /** These settings with one overridden, unless the value is null. */
  public Settings with(Setting setting, @Nullable Object value) {
    return value == null ? this : with(setting.key(), value.toString());
  }

  public Settings with(String key, String value) {
    Map<String, String> next = new HashMap<>(values);
    next.put(key, value);
    return new Settings(next);
  }

  /** These settings with one more, unless it is already given. */
  public Settings withDefault(String key, String value) {
    return values.containsKey(key) ? this : with(key, value);
  }

  public boolean has(Setting setting) {
    return !values.getOrDefault(setting.key(), "").isEmpty();
  }

  public String get(Setting setting) {
    return get(setting.key(), setting.fallback());
  }

  public String get(String key, String fallback) {
    return values.getOrDefault(key, fallback);
  }

  public int integer(Setting setting, int least, int most) {
    return (int) number(setting.key(), setting.fallback(), least, most);
  }

  public long number(String key, String fallback, long least, long most) {
    String text = get(key, fallback);
    if (text.matches("-?[0-9]{1,18}")
        && Long.parseLong(text) >= least
        && Long.parseLong(text) <= most) {
      return Long.parseLong(text);
    }
    throw new SetupException(
        "The setting "
            + key
            + " is "
            + Text.quote(text)
            + ". Give a whole number from "
            + least
            + " to "
            + most
            + ".");
  }

  public boolean flag(Setting setting) {
    return flag(setting.key(), setting.fallback());
  }

  public boolean flag(String key, String fallback) {
    String text = get(key, fallback);
    if (!text.equalsIgnoreCase("true") && !text.equalsIgnoreCase("false")) {
      throw new SetupException(
          "The setting " + key + " is " + Text.quote(text) + ". Give true or false.");
    }
    return Boolean.parseBoolean(text);
  }

  /** What a service with these settings judges events by. */
  public Rules rules() {
    return new Rules(
        integer(Setting.MAX_NODES, 1, Limits.MOST_NODES),
        integer(Setting.WHOLE_PLAN_NODES, 0, Limits.MOST_NODES));
  }

  public Topics topics() {
    return new Topics(get(Setting.TOPIC_PREFIX));
  }

  /** Everything that was given, without defaults. */
  public Map<String, String> asMap() {
    return values;
  }
}
