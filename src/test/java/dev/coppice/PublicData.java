package dev.coppice;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * Other people's networks, which are not committed: in {@code public-data}, or where {@code
 * -Dcoppice.data} says. Tests that ask for them skip without them.
 */
public final class PublicData {
  public static final Path FOLDER = Path.of(System.getProperty("coppice.data", "public-data"));

  private PublicData() {}

  /** A network and the figures of its best-ratio plan. */
  public record Expected(String network, int nodes, int planSize, String profit, String cost) {
    public Path tree() {
      return file("trees/" + network + ".csv");
    }
  }

  public static Path file(String name) {
    Path file = FOLDER.resolve(name);
    assumeTrue(Files.exists(file), "the public networks are absent");
    return file;
  }

  public static List<Expected> expected() throws IOException {
    return Files.readAllLines(file("expected.csv")).stream()
        .skip(1)
        .map(line -> line.split(",", -1))
        .map(f -> new Expected(f[0], Integer.parseInt(f[1]), Integer.parseInt(f[2]), f[3], f[4]))
        .toList();
  }
}
