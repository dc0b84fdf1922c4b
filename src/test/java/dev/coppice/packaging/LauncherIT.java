package dev.coppice.packaging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.coppice.Launched;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** bin/coppice and bin/class-archive, in a checkout of their own whose path has a space. */
@DisabledOnOs(OS.WINDOWS)
class LauncherIT {
  private static final String SOLVE = "coppice solve tree.csv";
  private static final String SERIAL = "-XX:+UseSerialGC";
  private static final String QUICK_COMPILER = "-XX:TieredStopAtLevel=1";

  @TempDir Path folder;
  private final Map<String, String> environment = new HashMap<>();
  private Path checkout;
  private Path archives;

  @BeforeEach
  void makeCheckout() throws IOException {
    checkout = folder.resolve("my checkout");
    archives = checkout.resolve("target/class-data");
    for (String source :
        List.of("pom.xml", "src/main", "schemas/a.avsc", "examples/fibre-town.csv")) {
      Files.createDirectories(checkout.resolve(source).getParent());
      Files.setLastModifiedTime(Files.createFile(checkout.resolve(source)), FileTime.fromMillis(0));
    }
    Files.createDirectories(checkout.resolve("bin"));
    for (String script : List.of("bin/coppice", "bin/class-archive")) {
      Files.copy(Path.of(script), checkout.resolve(script), StandardCopyOption.COPY_ATTRIBUTES);
    }
    Files.createDirectories(checkout.resolve("target"));
    Files.copy(Launched.JAR, checkout.resolve("target/coppice.jar"));
    Files.writeString(folder.resolve("tree.csv"), "id,parent,profit,cost\ns,,0,1\na,s,3,1\n");
    environment.put("JAVA_HOME", System.getProperty("java.home"));
    environment.put("JAVA_OPTS", "");
  }

  @Test
  @Tag("slow")
  void runsThatStartTogetherMakeOneArchiveWhichLaterRunsUseInSilence() throws Exception {
    moveToAPlainPath();
    String answer;
    try (Launched first = launch(SOLVE);
        Launched second = launch(SOLVE)) {
      assertThat(List.of(first.awaitExit(), second.awaitExit())).containsOnly(0);
      answer = first.output();
      assertThat(answer).startsWith("Best plan: build 2 of 2 nodes").isEqualTo(second.output());
    }
    await()
        .atMost(Duration.ofMinutes(5))
        .until(() -> archives().size() == 1 && archives().get(0).toString().endsWith(".jsa"));
    assertThat(run(SOLVE)).isEqualTo(answer);
    assertThat(loadedBy(SOLVE))
        .anyMatch(line -> line.contains("SolveCommand source: shared objects file"));

    // The archive needs compressed pointers, which this heap rules out.
    environment.put("JAVA_OPTS", "-Xmx40g");
    assertThat(run(SOLVE)).isEqualTo(answer);
    environment.put("JAVA_OPTS", "-Xmx24m -XX:+UseParallelGC");
    assertThat(run(SOLVE)).isEqualTo(answer);

    environment.put("JAVA_OPTS", "");
    Path archive = archives().get(0);
    Files.delete(archive);
    Files.writeString(archive, "damaged");
    assertThat(run(SOLVE)).isEqualTo(answer);
  }

  @Test
  void solvingATableLoadsNoLibraryForMapsKafkaJsonOrLogging() throws Exception {
    environment.put("JAVA_OPTS", "-Xshare:auto");
    assertThat(loadedBy(SOLVE))
        .anyMatch(line -> line.startsWith("dev.coppice.planning.SolvedTree "))
        .noneMatch(
            line ->
                line.matches(
                    "(org\\.(apache|locationtech|sqlite|slf4j|rocksdb|dhatim)|com\\.(fasterxml|ezylang)|kafka|io|ch|java\\.sql)\\..*"))
        .noneMatch(line -> line.matches("dev\\.coppice\\.files\\.(map|geo)\\.(Town|Crs|Street).*"));
    assertThat(archives).doesNotExist();
  }

  @Test
  void optionsFitTheCommandAndTheSizeOfItsFiles() throws Exception {
    useFakeJdk();
    Files.write(folder.resolve("large.csv"), new byte[3 << 20]);
    assertThat(words(SOLVE)).contains(SERIAL, QUICK_COMPILER).endsWith("solve", "tree.csv");
    for (String slow :
        List.of(
            " --route",
            " --nodes large.csv",
            " --nodes=large.csv",
            " -",
            " @flags",
            " --network a")) {
      assertThat(words(SOLVE + slow)).as(slow).doesNotContain(QUICK_COMPILER);
    }
    String lessInlining = "-XX:FreqInlineSize=70";
    assertThat(words("coppice import large.csv --network n")).contains(lessInlining);

    assertThat(words("coppice import large.csv --route")).doesNotContain(lessInlining);
    assertThat(words("coppice run --embedded")).doesNotContain(SERIAL, QUICK_COMPILER);
    assertThat(words("coppice bridge")).doesNotContain(SERIAL, QUICK_COMPILER);
  }

  @Test
  void theUsersOptionsComeLastAndMeetNoRival() throws Exception {
    useFakeJdk();
    environment.put("JAVA_OPTS", "-Xmx4g -Da=b");
    assertThat(words(SOLVE))
        .containsSubsequence(SERIAL, "-Xmx4g", "-Da=b", "-jar")
        .noneMatch(word -> word.startsWith("-Xmn"));
    for (String variable :
        List.of("JAVA_OPTS", "JDK_JAVA_OPTIONS", "JAVA_TOOL_OPTIONS", "_JAVA_OPTIONS")) {
      for (String option : List.of("-XX:+UseG1GC", "@options.txt")) {
        environment.put(variable, option);
        assertThat(words(SOLVE)).as(variable + "=" + option).doesNotContain(SERIAL);
      }
      environment.put(variable, "");
    }
  }

  @Test
  void anArchiveIsForOneJdkAndOneJar() throws Exception {
    Path jdk = useFakeJdk();
    Path jar = checkout.resolve("target/coppice.jar");
    Files.delete(jar);
    for (Path changed : List.of(jar, jdk.resolve("lib/modules"), jar)) {
      List<Path> before = archives();
      Files.writeString(
          changed, "x".repeat(Files.exists(changed) ? (int) Files.size(changed) + 1 : 1));
      String made = run("class-archive files").strip();
      assertThat(archives())
          .contains(Path.of(made))
          .noneMatch(old -> before.contains(old) && old.toString().contains("/files-"));
      assertThat(words(SOLVE)).contains("-XX:SharedArchiveFile=" + made);
    }
  }

  /** A file in the folder's place stops even root, which permissions would not. */
  @Test
  void aCheckoutThatCannotBeWrittenRunsWithoutAnArchive() throws Exception {
    Files.createFile(archives);
    assertThat(run(SOLVE)).startsWith("Best plan");
  }

  @Test
  @Tag("slow")
  void theLiveArchiveIsMadeWithoutTheUsersKafkaAndServesTheDemo() throws Exception {
    moveToAPlainPath();
    environment.put("COPPICE_TOPIC_PARTITIONS", "no number");
    run("class-archive live");
    environment.remove("COPPICE_TOPIC_PARTITIONS");
    assertThat(loadedBy("coppice demo --exit --kafka-port 0 --registry-port 0 --http-port 0"))
        .anyMatch(line -> line.contains("KafkaRaftServer source: shared objects file"));
  }

  /** JDK 17 leaves a jar's classes out of an archive if its path has a space. */
  private void moveToAPlainPath() throws IOException {
    checkout = Files.move(checkout, folder.resolve("checkout"));
    archives = checkout.resolve("target/class-data");
  }

  /** Its java prints its arguments, and makes an empty archive if asked for one. */
  private Path useFakeJdk() throws IOException {
    Path jdk = folder.resolve("jdk");
    Files.createDirectories(jdk.resolve("lib"));
    Files.createFile(jdk.resolve("lib/modules"));
    Path java = Files.createDirectories(jdk.resolve("bin")).resolve("java");
    Files.writeString(
        java,
        """
        #!/bin/sh
        printf '%s\\n' "$@"
        [ "$1" != -Xshare:dump ] || : >"${3#*=}"
        """);
    assertThat(java.toFile().setExecutable(true)).isTrue();
    environment.put("JAVA_HOME", jdk.toString());
    return jdk;
  }

  private List<Path> archives() throws IOException {
    try (Stream<Path> files = Files.exists(archives) ? Files.list(archives) : Stream.empty()) {
      return files.toList();
    }
  }

  private List<String> loadedBy(String command) throws Exception {
    environment.merge(
        "JAVA_OPTS", " -Xlog:class+load:file=loaded.txt:none:filecount=0", String::concat);
    run(command);
    return Files.readAllLines(folder.resolve("loaded.txt"));
  }

  /**
   * What the fake JDK is given. The archives are made first, so that no process outlives the test.
   */
  private List<String> words(String command) throws Exception {
    run("class-archive files");
    run("class-archive live");
    return run(command).lines().toList();
  }

  private String run(String command) throws Exception {
    try (Launched process = launch(command)) {
      assertThat(process.awaitExit()).as(process.output()).isZero();
      return process.output();
    }
  }

  private Launched launch(String command) throws IOException {
    List<String> words = new ArrayList<>(List.of(command.split(" ", -1)));
    words.set(0, checkout.resolve("bin").resolve(words.get(0)).toString());
    return new Launched(folder, environment, words);
  }
}
