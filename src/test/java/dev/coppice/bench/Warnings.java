package dev.coppice.bench;

import dev.coppice.cli.terminal.Logging;
import dev.coppice.config.Setting;
import dev.coppice.config.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Makes this process log as the service does, and on closing counts the warnings and errors. */
final class Warnings implements AutoCloseable {
  private static final Path LOG = Path.of("target", "warnings.log");
  private static final Pattern LINE =
      Pattern.compile("\\S+ (?:WARN |ERROR) \\S+ (?:\\[.*?] )?(.*)");

  /** A Kafka client of the benchmark's own has one of these in its id. The rest are Coppice's. */
  private static final Pattern OTHERS = Pattern.compile("driver|floor|one-put|scratch|bare");

  /** About the folder that the benchmark chose. */
  private static final String OWN_DOING = "Using an OS temp directory";

  private static final String SERVICE = "service";

  Warnings() throws IOException {
    Files.deleteIfExists(LOG);
    System.setProperty(Logging.OURS, "true");
    Logging.forService(new Settings(Map.of()).with(Setting.LOG_LEVEL, "WARN"), LOG);
    System.clearProperty(Logging.OURS);
  }

  @Override
  public void close() throws IOException {
    Map<String, Map<String, Integer>> counts = new TreeMap<>();
    for (String line : Files.readAllLines(LOG)) {
      Matcher warning = LINE.matcher(line);
      if (warning.matches() && !line.contains(OWN_DOING)) {
        Matcher other = OTHERS.matcher(line);
        counts
            .computeIfAbsent(other.find() ? other.group() : SERVICE, who -> new TreeMap<>())
            .merge(warning.group(1).replaceAll("[0-9]+", "N"), 1, Integer::sum);
      }
    }
    Table table = new Table("Warnings from start to stop, in " + LOG, "From", "Count", "Message");
    table.row(
        "the service and its clients",
        counts.getOrDefault(SERVICE, Map.of()).values().stream().mapToInt(n -> n).sum(),
        "in all");
    counts.forEach((who, kinds) -> kinds.forEach((kind, count) -> table.row(who, count, kind)));
  }
}
