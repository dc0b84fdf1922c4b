package dev.coppice.faults;

import dev.coppice.Launched;
import dev.coppice.cli.Main;
import java.io.File;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;

/** Starts classes of the packaged jar, with options that favour a quick start. */
final class Jvm {
  static final List<String> SMALL =
      List.of("-Xmx256m", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC");

  private Jvm() {}

  /** Classes in the folder can be named in the settings. */
  static Launched coppice(
      Path folder, List<String> options, Map<String, String> settings, String... args)
      throws IOException {
    return coppice(Launched.JAR, folder, options, settings, args);
  }

  static Launched coppice(
      Path jar, Path folder, List<String> options, Map<String, String> settings, String... args)
      throws IOException {
    List<String> command = new ArrayList<>(options);
    command.addAll(List.of("-cp", jar + File.pathSeparator + folder, Main.class.getName()));
    command.addAll(List.of(args));
    command.addAll(List.of("--config", write(folder, settings).toString()));
    return java(folder, command);
  }

  static Launched java(Path folder, List<String> arguments) throws IOException {
    // A killed process leaves RocksDB's unpacked library behind, so keep that in the test's folder.
    List<String> command =
        new ArrayList<>(
            List.of(
                Launched.JAVA,
                "-XX:-UsePerfData",
                "--enable-native-access=ALL-UNNAMED",
                "-Djava.io.tmpdir=" + Files.createDirectories(folder.resolve("scratch"))));
    command.addAll(arguments);
    return new Launched(folder, Map.of(), command);
  }

  static Path write(Path folder, Map<String, String> settings) throws IOException {
    Properties properties = new Properties();
    properties.putAll(settings);
    Path file = Files.createTempFile(folder, "settings", ".properties");
    try (Writer out = Files.newBufferedWriter(file)) {
      properties.store(out, null);
    }
    return file;
  }
}
