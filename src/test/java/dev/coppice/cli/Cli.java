package dev.coppice.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.coppice.cli.terminal.Terminal;
import dev.coppice.config.Settings;
import dev.coppice.network.model.Node;
import dev.coppice.study.Question;
import dev.coppice.study.Study;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** Runs a command in this process. */
public final class Cli {
  /** The exit status and both streams. */
  public record Result(int status, String out, String err) {
    public Result succeeded() {
      assertThat(status).as("%s%s", out, err).isZero();
      return this;
    }

    /** Standard output as JSON Lines. */
    public List<JsonNode> json() {
      try {
        return new ObjectMapper().readerFor(JsonNode.class).<JsonNode>readValues(out).readAll();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    public JsonNode lastJson() {
      return json().get(json().size() - 1);
    }
  }

  private Cli() {}

  public static Result run(String... args) {
    return run(Map.of(), "", args);
  }

  public static Result run(Map<String, String> environment, String input, String... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Main.run(
            new Terminal(
                new ByteArrayInputStream(input.getBytes(UTF_8)),
                new PrintWriter(out),
                new PrintWriter(err),
                environment,
                false),
            args);
    return new Result(status, out.toString(), err.toString());
  }

  public static List<Node> readTree(Path file) {
    return Study.builder().links(file).read().route(Question.bestRatio()).nodeList();
  }

  /** Settings as {@code COPPICE_*} variables. */
  public static Map<String, String> environment(Settings settings) {
    return settings.asMap().entrySet().stream()
        .collect(
            Collectors.toMap(
                e -> "COPPICE_" + e.getKey().toUpperCase(Locale.ROOT).replace('.', '_'),
                Map.Entry::getValue));
  }
}
