package dev.coppice.files.network;

import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.cli.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Runs the example that opens docs/files.md, as it is printed there. */
final class WorkedExampleTest {
  @Test
  void theDocsShowTheFilesAndTheirPlan() throws IOException {
    String docs = Files.readString(Path.of("docs/files.md"));
    for (String name : List.of("streets.csv", "homes.csv", "town.args")) {
      assertThat(docs).contains(Files.readString(Path.of("examples/priced", name)));
    }
    String out = Cli.run("solve", "@examples/priced/town.args").succeeded().out();
    assertThat(out).contains("profit 14688", "cost 61100").doesNotContain("farm");
    assertThat(docs).contains("$ bin/coppice solve @examples/priced/town.args\n" + out);
  }
}
