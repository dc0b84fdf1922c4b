package dev.coppice.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.Launched;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** bin/coppice and bin/class-archive, in a checkout of their own whose path has a space. */
@DisabledOnOs(OS.WINDOWS)
class LauncherIT {
  private static final String SOLVE = "coppice solve tree.csv";
  private static final String ARCHIVE = "target/coppice-planner.jsa";
  private static final String SERIAL = "-XX:+UseSerialGC";
  private static final String QUICK_COMPILER = "-XX:TieredStopAtLevel=1";

  @TempDir Path folder;
  private final Map<String, String> environment = new HashMap<>();
  private Path checkout;
  private Path archive;

  @BeforeEach
  void makeCheckout() throws IOException {
    checkout = folder.resolve("my checkout");
    archive = checkout.resolve(ARCHIVE);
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
    for (Path jar : List.of(Launched.JAR, PlannerJarIT.JAR)) {
      Files.copy(jar, checkout.resolve("target").resolve(jar.getFileName()));
    }
    Files.writeString(folder.resolve("tree.csv"), "id,parent,profit,cost\ns,,0,1\na,s,3,1\n");
    environment.put("JAVA_HOME", System.getProperty("java.home"));
    environment.put("JAVA_OPTS", "");
  }

  @Test
  @Tag("slow")
  void anArchiveIsMadeOnRequestAndThenUsedInSilence() throws Exception {
    moveToAPlainPath();
    String answer = run(SOLVE);
    assertThat(answer).startsWith("Best plan: build 2 of 2 nodes");
    run("class-archive files");

    assertThat(run(SOLVE)).isEqualTo(answer);
    assertThat(loadedBy(SOLVE))
        .anyMatch(line -> line.contains("SolveCommand source: shared objects file"));

    // The archive needs compressed pointers, which this heap rules out.
    environment.put("JAVA_OPTS", "-Xmx40g");
    assertThat(run(SOLVE)).isEqualTo(answer);
    environment.put("JAVA_OPTS", "-Xmx24m -XX:+UseParallelGC");
    assertThat(run(SOLVE)).isEqualTo(answer);

    environment.put("JAVA_OPTS", "");

    Files.delete(archive);
    Files.writeString(archive, "damaged");
    assertThat(run(SOLVE)).isEqualTo(answer);
  }

  @Test
  void solvingATableLoadsNoLibraryForMapsKafkaJsonOrLogging() throws Exception {

    assertThat(loadedBy(SOLVE))
        .anyMatch(line -> line.startsWith("dev.coppice.planning.SolvedTree "))
        .noneMatch(
            line ->
                line.matches(
                    "(org\\.(apache|locationtech|sqlite|slf4j|rocksdb|dhatim)|com\\.(fasterxml|ezylang)|kafka|io|ch|java\\.sql)\\..*"))
        .noneMatch(line -> line.matches("dev\\.coppice\\.files\\.(map|geo)\\.(Town|Crs|Street).*"));
  }

  @Test
  void noCommandStartsAnotherProcessOrWritesIntoTheCheckout() throws Exception {
    Path calls = useFakeJdk().resolve("bin/java.calls");
    List<String> commands = List.of(SOLVE, "coppice audit", "coppice sovle", "coppice --help");
    for (String command : commands) {
      run(command);
    }
    assertThat(Files.readAllLines(calls)).hasSameSizeAs(commands);
    assertThat(checkout.resolve("target").toFile().list())
        .containsExactlyInAnyOrder("coppice.jar", "coppice-planner.jar");
  }

  @Test
  void onlyAQuestionThatIsSurelyAboutFilesRunsTheSmallJar() throws Exception {
    useFakeJdk();
    for (Path jar : List.of(Launched.JAR, PlannerJarIT.JAR)) {
      Files.setLastModifiedTime(
          checkout.resolve("target").resolve(jar.getFileName()), FileTime.fromMillis(2000));
    }
    run("class-archive files");
    Files.writeString(folder.resolve("files.args"), "--hurdle 1");
    Files.writeString(folder.resolve("live.args"), "--hurdle 1\n--network=a");
    Files.writeString(folder.resolve("nested.args"), "@live.args");
    Path small = checkout.resolve("target/coppice-planner.jar");
    for (String command : List.of(SOLVE, SOLVE + " --route", "coppice phases @files.args")) {
      assertThat(words(command)).as(command).contains(small.toString());
    }
    String whole = checkout.resolve("target/coppice.jar").toString();
    for (String rest :
        List.of(
            "solve --network a",
            "solve @live.args",
            "solve @nested.args",
            "solve @/dev/stdin",
            "@files.args",
            "--help",
            "audit",
            "run",
            "import tree.csv")) {
      assertThat(words("coppice " + rest)).as(rest).contains(whole);
    }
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
    assertThat(words("coppice run --embedded"))
        .contains("-XX:Tier4CompileThreshold=300000")
        .doesNotContain(SERIAL, QUICK_COMPILER);
    assertThat(words("coppice bridge")).doesNotContain(SERIAL, QUICK_COMPILER);
  }

  @Test
  void theUsersOptionsComeLastAndMeetNoRival() throws Exception {
    useFakeJdk();
    assertThat(words(SOLVE + " --route")).contains("-Xmn16m");
    environment.put("JAVA_OPTS", "-Xmx4g -Da=b");
    assertThat(words(SOLVE + " --route")).doesNotContain("-Xmn16m");
    assertThat(words(SOLVE)).containsSubsequence(SERIAL, "-Xmx4g", "-Da=b", "-jar");
    for (String variable :
        List.of("JAVA_OPTS", "JDK_JAVA_OPTIONS", "JAVA_TOOL_OPTIONS", "_JAVA_OPTIONS")) {
      for (String option : List.of("-XX:+UseG1GC", "@options.txt")) {
        environment.put(variable, option);
        assertThat(words(SOLVE)).as(variable + "=" + option).doesNotContain(SERIAL);
      }
      environment.put(variable, "");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"coppice.jar", "coppice-planner.jar"})
  void aJarThatIsNewerThanTheArchiveRulesOutThatAndTheSmallJar(String rebuilt) throws Exception {
    useFakeJdk();
    Path target = checkout.resolve("target");
    Files.setLastModifiedTime(target.resolve("coppice.jar"), FileTime.fromMillis(1000));
    Files.setLastModifiedTime(target.resolve("coppice-planner.jar"), FileTime.fromMillis(1000));
    assertThat(run("class-archive files").strip()).isEqualTo(archive.toString());
    Files.setLastModifiedTime(archive, FileTime.fromMillis(2000));
    assertThat(words(SOLVE)).contains("-XX:SharedArchiveFile=" + archive);

    Files.setLastModifiedTime(target.resolve(rebuilt), FileTime.fromMillis(3000));
    assertThat(words(SOLVE))
        .contains(target.resolve("coppice.jar").toString())
        .noneMatch(word -> word.contains("SharedArchiveFile"));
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
    archive = checkout.resolve(ARCHIVE);
  }

  /**
   * Its java prints its arguments, counts its calls, and makes an empty archive if asked for one.
   */
  private Path useFakeJdk() throws IOException {
    Path jdk = folder.resolve("jdk");

    Path java = Files.createDirectories(jdk.resolve("bin")).resolve("java");
    Files.writeString(
        java,
        """
        #!/bin/sh
        echo call >>"$0.calls"
        printf '%s\\n' "$@"
        [ "$1" != -Xshare:dump ] || : >"${3#*=}"
        """);
    assertThat(java.toFile().setExecutable(true)).isTrue();
    environment.put("JAVA_HOME", jdk.toString());
    return jdk;
  }

  private List<String> loadedBy(String command) throws Exception {
    environment.merge(
        "JAVA_OPTS", " -Xlog:class+load:file=loaded.txt:none:filecount=0", String::concat);
    run(command);
    return Files.readAllLines(folder.resolve("loaded.txt"));
  }

  /** What the fake JDK is given. */
  private List<String> words(String command) throws Exception {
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
