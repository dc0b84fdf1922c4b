package dev.coppice.cli.options;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.coppice.bridge.parents.TableOptions;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

final class FeedFlagsTest {
  private static final class Command {
    @CommandLine.Mixin FeedFlags flags;
  }

  private static TableOptions parse(String words) {
    Command command = new Command();
    new CommandLine(command).parseArgs(words.split(" ", -1));
    return command.flags.options();
  }

  /** It names the bridge's stored state. */
  @Test
  void theFingerprintIsTheReleasedOne() {
    assertThat(
            parse(
                    "--network n --id-column a --y-column b --ignore-column c --root r --root-cost 2.5 --default-cost 0 --cost-scale 1000.0")
                .fingerprint())
        .isEqualTo(
            "{\"--cost-scale\":\"1E+3\",\"--decimals-as-text\":false,\"--default-cost\":0,\"--id-column\":\"a\",\"--ignore-column\":[\"c\"],"
                + "\"--network\":\"n\",\"--profit-scale\":\"1\",\"--root\":\"r\",\"--root-cost\":2500000,\"--y-column\":\"b\"}");
  }

  @Test
  void formulasNameOtherState() {
    assertThat(parse("--network n --cost-formula a*2 --where b --no-parent 0").fingerprint())
        .contains("\"--cost-formula\":[\"a*2\"]", "\"--where\":[\"b\"]", "\"--no-parent\":\"0\"");
    assertThatThrownBy(() -> parse("--network n --cost-formula a*"))
        .hasMessageContaining("--cost-formula");
  }

  @Test
  void aFeedTakesOneValueOfEachFlag() {
    assertThatThrownBy(() -> parse("--network n --id-column a --id-column b"))
        .hasMessageContaining("--id-column takes one value");
    assertThatThrownBy(() -> parse("--network n --root-cost 0")).hasMessageContaining("above zero");
    assertThatThrownBy(() -> parse("--network n --cost-scale 0"))
        .isInstanceOf(CommandLine.ParameterException.class);
  }
}
