package dev.coppice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** The jar of the last release, built from the project's own history on first use. */
public final class Release {
  public static final String COMMIT = "2133692f98a7b870493d7c69bac8945d4d97bec2";

  private Release() {}

  /**
   * Skips the test in a copy that lacks the history. {@code -Dcoppice.release=JAR} spares the
   * build.
   */
  public static synchronized Path jar() throws IOException, InterruptedException {
    Path folder = Launched.JAR.resolveSibling("release-" + COMMIT.substring(0, 7));
    Path jar =
        Path.of(
            System.getProperty("coppice.release", folder.resolve("target/coppice.jar").toString()));
    if (!Files.exists(jar)) {
      Files.createDirectories(folder);
      assumeTrue(
          run(
              folder,
              "git",
              "-C",
              Path.of("").toAbsolutePath().toString(),
              "archive",
              "--output",
              folder.resolve("source.tar").toString(),
              COMMIT),
          "git cannot give the released commit");
      assertThat(
              run(folder, "tar", "xf", "source.tar")
                  && run(folder, "mvn", "-B", "-q", "-Dquick", "-Dmaven.test.skip=true", "package"))
          .as("the build in %s", folder)
          .isTrue();
    }
    return jar;
  }

  private static boolean run(Path folder, String... command)
      throws IOException, InterruptedException {
    try (Launched process = new Launched(folder, Map.of(), List.of(command))) {
      return process.process().waitFor() == 0;
    }
  }
}
