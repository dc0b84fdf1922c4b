package dev.coppice.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.cli.Main;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Small files that unpack to more than a small heap holds are refused by name. */
final class HeapLimitsTest {
  private static final byte[] LARGE = "a,b,1,2\n".repeat(5_000_000).getBytes(UTF_8);

  @ParameterizedTest
  @ValueSource(strings = {"big.csv.gz", "big.zip", "big.kmz", "big.xlsx", "big.ods"})
  void theMessageNamesTheFileAndTheRemedy(String name, @TempDir Path folder) throws Exception {
    Path file = Files.write(folder.resolve(name), content(name));
    Path log = folder.resolve("log");
    List<String> command =
        List.of(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-Xmx64m",
            "-XX:TieredStopAtLevel=1",
            "-cp",
            System.getProperty("java.class.path"),
            Main.class.getName(),
            "solve",
            file.toString());
    Process process =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
    assertThat(process.waitFor(2, TimeUnit.MINUTES)).isTrue();
    assertThat(Files.readString(log))
        .contains(name + ": this", "Java's heap", "-Xmx")
        .doesNotContain("\tat ");
    assertThat(process.exitValue()).isEqualTo(1);
  }

  private static byte[] content(String name) throws IOException {
    return switch (name) {
      case "big.zip" -> Cases.zip("s.shp", LARGE);
      case "big.kmz" -> Cases.zip("doc.kml", LARGE);
      case "big.xlsx" -> Cases.zip("xl/sharedStrings.xml", LARGE);
      case "big.ods" ->
          Cases.zip(
              "content.xml",
              "<c><table><table-row><table-cell><p>"
                  + new String(LARGE, UTF_8)
                  + "</p></table-cell></table-row></table></c>");
      default -> {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream gzip = new GZIPOutputStream(bytes)) {
          gzip.write(LARGE);
        }
        yield bytes.toByteArray();
      }
    };
  }
}
