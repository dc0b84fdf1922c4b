package dev.coppice.cli.plan;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.coppice.PublicData;
import dev.coppice.PublicLimit;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class PublicLimitsTest {
  /** The towns and maps take seconds each, so the benchmark has them. */
  @Test
  void publicTreesAndCologneGetTheirProvedOptimum() throws IOException {
    for (PublicLimit limit : PublicLimit.in(PublicData.file("limits.csv"))) {
      if (limit.study().startsWith("trees/") || limit.study().contains("cologne")) {
        JsonNode answer = limit.answer();
        assertThat(limit.figure(answer)).as("%s", limit).isEqualTo(limit.best());
        assertThat(answer.get("optimal").asBoolean()).as("%s", limit).isTrue();
      }
    }
  }
}
