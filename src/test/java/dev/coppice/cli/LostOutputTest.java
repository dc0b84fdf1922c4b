package dev.coppice.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.coppice.cli.terminal.Terminal;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LostOutputTest {
  private final StringWriter err = new StringWriter();

  private int run(OutputStream target, String command) {
    return Main.run(
        target,
        out ->
            new Terminal(InputStream.nullInputStream(), out, new PrintWriter(err), Map.of(), false),
        command.replace("TOWN", "examples/fibre-town.csv").split(" ", -1));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--version",
        "audit --help",
        "solve TOWN",
        "solve TOWN --format json",
        "phases TOWN --format csv",
        "phases TOWN --format geojson",
        "explain TOWN --node dairy"
      })
  void aFullDiskFailsTheCommand(String command) throws IOException {
    Path full = Path.of("/dev/full");
    assumeTrue(Files.exists(full));
    try (OutputStream target = Files.newOutputStream(full)) {
      assertThat(run(target, command)).isEqualTo(1);
    }
    assertThat(err.toString()).contains("Cannot write to standard output", "cut short");
  }

  @Test
  void aClosedPipeStaysQuiet() throws IOException {
    Pipe pipe = Pipe.open();
    pipe.source().close();
    try (OutputStream target = Channels.newOutputStream(pipe.sink())) {
      assertThat(run(target, "phases TOWN --format csv")).isZero();
    }
    assertThat(err.toString()).doesNotContain("standard output");
  }
}
