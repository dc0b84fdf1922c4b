package dev.coppice.cli.options;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.coppice.cli.FileReading;
import dev.coppice.network.Pin;
import dev.coppice.network.model.Amounts;
import dev.coppice.network.model.Node;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine.ParameterException;

final class FileOptionsTest {
  private FileReading files;

  @BeforeEach
  void useFolder(@TempDir Path folder) {
    files = new FileReading(folder);
  }

  @ParameterizedTest
  @CsvSource({
    "--cost-scale=0,above zero",
    "--root-cost=lots,not an amount",
    "--root-profit=8e19,larger unit",
    "--encoding=klingon,not a known encoding",
    "--delimiter=ab,one character",
    "--decimal-mark=x,dot or comma"
  })
  void aBadFlagIsWrongUsage(String flag, String remedy) {
    assertThatThrownBy(() -> files.nodes("a.csv", flag))
        .isInstanceOf(ParameterException.class)
        .hasMessageContaining(remedy);
  }

  @Test
  void everyColumnCanBeNamed() {
    String file = files.save("a.txt", "a b c d e f g h\nr \"\" 1 2 required Mill 3 4\n");
    assertThat(
            files.nodes(
                file,
                "--delimiter=space",
                "--id-column=a",
                "--parent-column=b",
                "--profit-column=c",
                "--cost-column=d",
                "--pin-column=e",
                "--label-column=f",
                "--x-column=g",
                "--y-column=h"))
        .containsExactly(
            new Node("r", null, Amounts.ONE, 2 * Amounts.ONE, Pin.REQUIRED, "Mill", 3.0, 4.0));
  }

  @Test
  void headersInAnyScriptCanBeNamed() {
    String links = files.save("a.csv", "Nach;Von;Länge\na;r;2\n");
    String loads = files.save("b.csv", "узел;кВт\na;3\n");
    assertThat(
            files.tree(
                links,
                "--nodes",
                loads,
                "--from-column=von",
                "--to-column=nach",
                "--cost-column=Länge",
                "--node-column=узел",
                "--profit-column=кВт",
                "--root=r",
                "--root-cost=1"))
        .containsExactly("r< 0/1", "a<r 3/2");
  }
}
