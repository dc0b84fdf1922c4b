package dev.coppice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** The jars of releases, built from the project's own history on first use. */
public final class Release {
  /** 0.2.0. */
  public static final String COMMIT = "ed8eacdda70d9aa811c41477999135d450acd040";

  /** 0.1.0, the only release that judges by the first rules. */
  private static final String FIRST_COMMIT = "2133692f98a7b870493d7c69bac8945d4d97bec2";

  private Release() {}

  /** The last release. {@code -Dcoppice.release=JAR} spares the build. */
  public static Path jar() throws IOException, InterruptedException {
    String given = System.getProperty("coppice.release");
    return given != null ? Path.of(given) : build(COMMIT);
  }

  public static Path firstJar() throws IOException, InterruptedException {
    return build(FIRST_COMMIT);
  }

  /** Skips the test in a copy that lacks the history. */
  private static synchronized Path build(String commit) throws IOException, InterruptedException {
    Path folder = Launched.JAR.resolveSibling("release-" + commit.substring(0, 7));
    Path jar = folder.resolve("target/coppice.jar");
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
              commit),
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
