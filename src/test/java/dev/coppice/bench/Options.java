package dev.coppice.bench;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The system properties that make a benchmark smaller or change the service's settings. */
final class Options {
  private static final String SETTING = "coppice.with.";

  private Options() {}

  static int rounds(int usual) {
    return Integer.getInteger("coppice.rounds", usual);
  }

  static int warmUps(int usual) {
    return Integer.getInteger("coppice.warmups", usual);
  }

  /** The events of one round. */
  static int events(int usual) {
    return Integer.getInteger("coppice.events", usual);
  }

  /** The nodes of one large network. */
  static int nodes(int usual) {
    return Integer.getInteger("coppice.nodes", usual);
  }

  /** Those of a table's rows that {@code coppice.rows} names, or else all. */
  static List<String> rows(String... all) {
    List<String> chosen =
        List.of(System.getProperty("coppice.rows", String.join(",", all)).split(",", -1));
    if (!List.of(all).containsAll(chosen)) {
      throw new IllegalArgumentException("coppice.rows takes some of " + String.join(",", all));
    }
    return chosen;
  }

  /** The setting KEY for each property {@code coppice.with.KEY}. */
  static Map<String, String> settings() {
    Map<String, String> settings = new HashMap<>();
    System.getProperties().stringPropertyNames().stream()
        .filter(key -> key.startsWith(SETTING))
        .forEach(key -> settings.put(key.substring(SETTING.length()), System.getProperty(key)));
    return settings;
  }
}
