package dev.coppice.cli.plan;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class WarmUpTest {
  /** A failure on its thread would print a stack trace into the output of every command. */
  @Test
  void itsTableIsReadAndSolved() {
    assertThat(WarmUp.run()).hasSize(3).last().asString().contains("2.5", "1.25");
  }
}
