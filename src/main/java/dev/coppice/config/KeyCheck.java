package dev.coppice.config;

import dev.coppice.network.model.EditDistance;
import dev.coppice.network.model.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;

/**
 * Finds settings that nothing would read. A near miss of one of our keys is refused, since its
 * default would silently hold instead. Any other unknown key may be a plug-in's, and earns a
 * warning. Messages name keys only, as values may be secrets.
 */
public final class KeyCheck {
  private static final String REGISTRY_PREFIX = "schema.registry.";

  /** The registry client's keys, which may also carry {@link #REGISTRY_PREFIX}. */
  private static final List<String> REGISTRY_AUTH =
      List.of(
          "basic.auth.credentials.source",
          "basic.auth.user.info",
          "bearer.auth.credentials.source",
          "bearer.auth.token",
          "bearer.auth.issuer.endpoint.url",
          "bearer.auth.client.id",
          "bearer.auth.client.secret",
          "bearer.auth.scope",
          "bearer.auth.logical.cluster",
          "bearer.auth.identity.pool.id");

  private static final List<String> OURS =
      Stream.of(
              Arrays.stream(Setting.values()).map(Setting::key),
              Stream.of(
                  "auto.register.schemas",
                  "http.connect.timeout.ms",
                  "http.read.timeout.ms",
                  "max.retries",
                  "retries.wait.ms",
                  "retries.max.wait.ms"),
              REGISTRY_AUTH.stream(),
              REGISTRY_AUTH.stream().map(key -> REGISTRY_PREFIX + key))
          .flatMap(keys -> keys)
          .toList();

  /** Names that a flag or Kafka's own wording suggests, and no measure of spelling would find. */
  private static final Map<String, Setting> LIKELY_GUESSES =
      Map.of(
          "schema.registry", Setting.SCHEMA_REGISTRY_URL,
          "registry.url", Setting.SCHEMA_REGISTRY_URL,
          "prefix", Setting.TOPIC_PREFIX,
          "partitions", Setting.TOPIC_PARTITIONS,
          "topic.replication.factor", Setting.TOPIC_REPLICATION,
          "data.directory", Setting.DATA_DIR);

  /** From this many letters on, two slips still make a near miss. */
  private static final int LONG_KEY = 10;

  private KeyCheck() {}

  /**
   * Passes a warning about each unknown key to {@code warnings}.
   *
   * @throws SetupException naming every near miss of one of our keys
   */
  public static void check(Settings settings, Consumer<String> warnings) {
    List<String> nearMisses = new ArrayList<>();
    for (String key : new TreeSet<>(settings.asMap().keySet())) {
      if (isKnown(key)) {
        continue;
      }
      String unknown = "The setting " + Text.quote(key) + " is unknown";
      Optional<String> ours = ourKeyNear(key);
      if (ours.isPresent()) {
        nearMisses.add(
            unknown
                + ". Did you mean "
                + ours.get()
                + " (as a variable, "
                + Settings.variable(ours.get())
                + ")? Correct it, or remove it.");
      } else {
        warnings.accept(
            unknown
                + " to Coppice and Kafka, so only a plug-in could read it."
                + nearest(KafkaKeys.withoutClientPrefix(key), KafkaKeys.all())
                    .map(known -> " Did you mean " + known + "?")
                    .orElse(""));
      }
    }
    if (!nearMisses.isEmpty()) {
      throw new SetupException(String.join("\n", nearMisses));
    }
  }

  private static boolean isKnown(String key) {
    return OURS.contains(key)
        || KafkaKeys.contains(
            key.startsWith(REGISTRY_PREFIX + "ssl.")
                ? key.substring(REGISTRY_PREFIX.length())
                : key);
  }

  private static Optional<String> ourKeyNear(String key) {
    String bare = KafkaKeys.withoutClientPrefix(key).replaceFirst("(?i)^coppice[._-]", "");
    return nearest(bare, OURS)
        .or(() -> OURS.stream().filter(ours -> words(ours).equals(words(bare))).findFirst())
        .or(
            () ->
                nearest(bare, LIKELY_GUESSES.keySet()).map(LIKELY_GUESSES::get).map(Setting::key));
  }

  /** The closest candidate that differs by a slip or two, whatever the case and the separators. */
  private static Optional<String> nearest(String key, Collection<String> candidates) {
    String given = letters(key);
    ToIntFunction<String> slips = candidate -> EditDistance.between(given, letters(candidate));
    return candidates.stream()
        .filter(
            candidate ->
                slips.applyAsInt(candidate) <= (letters(candidate).length() < LONG_KEY ? 1 : 2))
        .min(Comparator.comparingInt(slips));
  }

  private static String letters(String key) {
    return key.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\p{N}]", "");
  }

  private static List<String> words(String key) {
    return Arrays.stream(key.toLowerCase(Locale.ROOT).split("[._-]")).sorted().toList();
  }
}
