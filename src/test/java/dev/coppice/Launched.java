package dev.coppice;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A process that a test started, with its output in a file. Closing it kills it. */
public final class Launched implements AutoCloseable {
  public static final Path JAR = Path.of("target", "coppice.jar").toAbsolutePath();
  public static final String JAVA =
      Path.of(System.getProperty("java.home"), "bin", "java").toString();

  private final Process process;
  private final Path output;

  /** Runs in {@code folder}, with no {@code COPPICE_*} variables but the given ones. */
  public Launched(Path folder, Map<String, String> environment, List<String> command)
      throws IOException {
    output = Files.createTempFile(folder, "output", ".log");
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(output.toFile());
    builder.environment().keySet().removeIf(name -> name.startsWith("COPPICE_"));
    builder.environment().putAll(environment);
    process = builder.start();
    process.getOutputStream().close();
  }

  /** The packaged jar. */
  public static Launched coppice(Path folder, Map<String, String> environment, String... args)
      throws IOException {
    List<String> command =
        new ArrayList<>(List.of(JAVA, "-Xmx1g", "-XX:TieredStopAtLevel=1", "-jar", JAR.toString()));
    command.addAll(List.of(args));
    return new Launched(folder, environment, command);
  }

  /** The command line from this JVM's class path, which needs no packaged jar. */
  public static Launched main(Path folder, Map<String, String> environment, String... args)
      throws IOException {
    String classPath =
        Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
            .map(entry -> Path.of(entry).toAbsolutePath().toString())
            .collect(Collectors.joining(File.pathSeparator));
    List<String> command =
        new ArrayList<>(
            List.of(
                JAVA,
                "-Xmx1g",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                classPath,
                "dev.coppice.cli.Main"));
    command.addAll(List.of(args));
    return new Launched(folder, environment, command);
  }

  public Process process() {
    return process;
  }

  /** Standard output and standard error so far. */
  public String output() throws IOException {
    return new String(Files.readAllBytes(output), UTF_8);
  }

  /**
   * Waits for a pattern in the output, and returns its first group, or all of it if it has none.
   */
  public String awaitOutput(String regex) throws IOException {
    Pattern pattern = Pattern.compile(regex);
    await()
        .atMost(Deployment.PATIENCE)
        .until(() -> !process.isAlive() || pattern.matcher(output()).find());
    Matcher match = pattern.matcher(output());
    assertThat(match.find()).as("'%s' in:%n%s", regex, output()).isTrue();
    return match.group(Math.min(1, match.groupCount()));
  }

  public int awaitExit() throws IOException, InterruptedException {
    assertThat(process.waitFor(Deployment.PATIENCE.toSeconds(), TimeUnit.SECONDS))
        .as("an exit after:%n%s", output())
        .isTrue();
    return process.exitValue();
  }

  /** {@code kill -9}. */
  public void kill() {
    process.destroyForcibly().onExit().join();
  }

  @Override
  public void close() {
    kill();
  }
}
