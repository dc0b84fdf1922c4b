package dev.coppice.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.Deployment;
import dev.coppice.Launched;
import dev.coppice.cli.Cli;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The whole jar and the library, away from the checkout. */
class JarsIT {
  @TempDir Path folder;

  @Test
  void theCopiedJarRunsTheDemoAndLeavesNothingBehind() throws Exception {
    Files.copy(Launched.JAR, folder.resolve("coppice.jar"));
    Path scratch = Files.createDirectory(folder.resolve("tmp"));
    try (Launched demo =
        new Launched(
            folder,
            Map.of(),
            List.of(
                Launched.JAVA,
                "-Djava.io.tmpdir=" + scratch,
                "-jar",
                "coppice.jar",
                "demo",
                "--exit",
                "--kafka-port",
                "0",
                "--registry-port",
                "0",
                "--http-port",
                "0"))) {
      assertThat(demo.awaitExit()).as(demo.output()).isZero();
      assertThat(demo.output())
          .containsSubsequence(
              "v1 (survey)",
              "v2 (dairy-signs)",
              " in: dairy, mill-lane",
              "v3 (rock-found)",
              " out: dairy, mill-lane",
              "UNKNOWN_PARENT");
      assertThat(demo.output().lines()).hasSizeLessThan(25);
    }
    assertThat(scratch).isEmptyDirectory();
  }

  /** Tagged because it writes to the local Maven repository, under a version of its own. */
  @Test
  @Tag("tools")
  void aProjectThatDependsOnTheInstalledLibraryPlansSolvesAndPublishes() throws Exception {
    String version = System.getProperty("coppice.version");
    Path example = Path.of("examples", "java");
    for (String file :
        List.of(
            "pom.xml",
            "src/main/java/example/Example.java",
            "src/main/java/example/PlanTown.java")) {
      Files.createDirectories(folder.resolve(file).getParent());
      Files.copy(example.resolve(file), folder.resolve(file));
    }
    assertThat(Files.readString(example.resolve("pom.xml")))
        .contains("<coppice.version>" + version + "<");
    Files.writeString(
        folder.resolve("library.xml"),
        Files.readString(Path.of("pom.xml"))
            .replaceFirst("<version>" + version + "<", "<version>0-test<"));
    maven(
        Map.of(),
        "org.apache.maven.plugins:maven-install-plugin:3.2.0:install-file",
        "-DpomFile=library.xml",
        "-Dfile=" + Launched.JAR.resolveSibling("coppice-" + version + ".jar"));
    assertThat(
            maven(
                Map.of(),
                "-Dcoppice.version=0-test",
                "-Dtown=" + Path.of("examples/town").toAbsolutePath(),
                "compile",
                "exec:exec@plan"))
        .contains("homes: 86, cost: 1460.76");
    assertThat(folder.resolve("plan.gpkg"))
        .content(StandardCharsets.ISO_8859_1)
        .startsWith("SQLite format 3");

    try (Deployment deployment = Deployment.started(2)) {
      String output =
          maven(
              Cli.environment(deployment.settings),
              "-X",
              "-Dcoppice.version=0-test",
              "compile",
              "exec:exec");
      assertThat(output)
          .containsSubsequence(
              "solved here: [exchange, high-street], profit 2400",
              "published: [exchange, high-street]",
              "plan now: [exchange, high-street, mill-lane]");
      assertThat(output.lines().filter(line -> line.contains("Executing command line")))
          .singleElement()
          .asString()
          .contains("kafka-clients")
          .doesNotContain(
              "kafka_2.13",
              "kafka-server",
              "kafka-streams",
              "rocksdb",
              "javalin",
              "logback",
              "picocli");
    }
  }

  private String maven(Map<String, String> environment, String... args) throws Exception {
    List<String> command = new ArrayList<>(List.of("mvn", "-B"));
    command.addAll(List.of(args));
    try (Launched maven = new Launched(folder, environment, command)) {
      assertThat(maven.awaitExit()).as(maven.output()).isZero();
      return maven.output();
    }
  }
}
