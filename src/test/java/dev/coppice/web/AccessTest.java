package dev.coppice.web;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.coppice.config.Setting;
import dev.coppice.config.Settings;
import dev.coppice.config.SetupException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class AccessTest {
  /** The port is checked after the guard and before anything binds, so no case here can listen. */
  private static final Settings EVERYWHERE =
      new Settings(Map.of("http.host", "0.0.0.0", "http.port", "-1"));

  @Test
  void refusesToListenBeyondLoopbackUnguarded() {
    assertThatThrownBy(() -> new Access(EVERYWHERE))
        .isInstanceOf(SetupException.class)
        .hasMessageContainingAll("COPPICE_HTTP_TOKEN", "--http-allow-open");
  }

  @Test
  void writesBeyondLoopbackNeedTheTokenEvenWithTheOptOut() {
    Settings writes =
        EVERYWHERE.with(Setting.HTTP_ALLOW_OPEN, true).with(Setting.HTTP_ALLOW_WRITES, true);
    assertThatThrownBy(() -> new Access(writes))
        .hasMessageContainingAll("COPPICE_HTTP_TOKEN", "--http-allow-writes");
    assertThatThrownBy(() -> new Access(writes.with(Setting.HTTP_TOKEN, "sesame")))
        .hasMessageContaining("http.port");
  }

  @Test
  void aTokenOrTheOptOutGetsPastTheGuard() {
    for (Settings settings :
        List.of(
            EVERYWHERE.with(Setting.HTTP_TOKEN, "sesame"),
            EVERYWHERE.with(Setting.HTTP_ALLOW_OPEN, true))) {
      assertThatThrownBy(() -> new Access(settings)).hasMessageContaining("http.port");
    }
  }
}
