package dev.coppice.cli.terminal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.cli.FileReading;
import dev.coppice.results.export.NodeCsvWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

final class PrintableOutputTest {
  @Test
  @EnabledOnOs(OS.LINUX)
  void aTerminalIsKnownByAnyName(@TempDir Path folder) throws IOException {
    assertThat(
            PrintableOutput.isTerminal(
                Files.createSymbolicLink(folder.resolve("out.csv"), Path.of("/dev/tty"))))
        .isTrue();
    assertThat(PrintableOutput.isTerminal(Path.of("/dev/null"))).isFalse();
    assertThat(PrintableOutput.isTerminal(folder.resolve("new.csv"))).isFalse();
  }

  @Test
  void csvKeepsItsLinesAndLosesItsControlCodes(@TempDir Path folder) throws IOException {
    FileReading files = new FileReading(folder);
    String table = files.table("t.csv", "id,parent,profit,cost,label / r,,1,2,a\033[2J\u009b1m🌳");
    StringBuilder shown = new StringBuilder();
    NodeCsvWriter.write(new PrintableOutput(shown), files.nodes(table), List.of());
    assertThat(shown.toString())
        .contains("a\\u001b[2J\\u009b1m🌳")
        .doesNotContain("\033")
        .hasLineCount(2);
  }
}
