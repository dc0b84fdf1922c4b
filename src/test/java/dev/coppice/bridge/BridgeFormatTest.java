package dev.coppice.bridge;

import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.bridge.feed.RowChange;
import dev.coppice.bridge.tree.Row;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.Set;
import org.junit.jupiter.api.Test;

class BridgeFormatTest {
  /** An upgrade can find any of these still unread in the repartition topic. */
  @Test
  void theChangesThatAReleaseWroteDecodeAndEncodeAsBefore() throws IOException {
    Set<Class<?>> kinds = new HashSet<>();
    for (String hex :
        Files.readAllLines(Path.of("src/test/resources/format-2/bridge-changes.txt"))) {
      Object change = BridgeFormat.read(HexFormat.of().parseHex(hex));
      kinds.add(change.getClass());
      assertThat(HexFormat.of().formatHex(encode(change))).isEqualTo(hex);
    }
    assertThat(kinds).containsExactlyInAnyOrder(Row.class, RowChange.class, Answer.class);
  }

  private static byte[] encode(Object change) {
    if (change instanceof Row row) {
      return BridgeFormat.row(row);
    } else if (change instanceof RowChange old) {
      return old.key() != null
          ? SimulatedBridge.oldDelete(old.key().text())
          : SimulatedBridge.oldTruncation(old.origin().captured());
    }
    return BridgeFormat.answer((Answer) change);
  }
}
