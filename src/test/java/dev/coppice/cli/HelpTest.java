package dev.coppice.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

final class HelpTest {
  @Test
  void solveStartsWithAnExampleAndListsEachFlagOnceUnderAHeading() {
    String help = Cli.run("solve", "--help").succeeded().out();
    assertThat(help)
        .containsSubsequence(
            "Example:",
            "coppice solve streets",
            "Options:",
            "--budget=",
            "Output:",
            "--output=",
            "Prices:",
            "--cost-formula=",
            "Routes:",
            "--route ",
            "Maps:",
            "--snap=",
            "Kafka:",
            "--config=");
    assertThat(
            Pattern.compile("(?m)^ {6}(--[a-z-]+)")
                .matcher(help)
                .results()
                .map(flag -> flag.group(1)))
        .hasSizeGreaterThan(50)
        .doesNotHaveDuplicates();
  }
}
