package dev.coppice.wire.avro;

import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.Mutations;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.model.Refusal;
import dev.coppice.network.model.RulesVersion;
import java.util.List;
import java.util.SplittableRandom;
import org.apache.avro.Schema;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Events under writers' schemas with a random extra field, whose bytes are damaged or made up. */
final class AvroInputFuzzTest {
  private static final List<String> SIMPLE =
      List.of("null", "boolean", "int", "long", "float", "double", "string", "bytes");

  private final SplittableRandom random = new SplittableRandom(Long.getLong("coppice.seed", 1));
  private int names;

  /** A type in JSON with single quotes. It may refer to the record that it lies in. */
  private String type(int depth, String enclosing) {
    String name = "T" + names++;
    return switch (depth == 0 ? 0 : random.nextInt(8)) {
      case 1 -> "{'type':'array','items':" + type(depth - 1, enclosing) + "}";
      case 2 -> "{'type':'map','values':" + type(depth - 1, enclosing) + "}";
      case 3 -> "['null',{'type':'array','items':" + type(depth - 1, enclosing) + "}]";
      case 4 ->
          "{'type':'fixed','name':'" + name + "','size':" + (1 << random.nextInt(30)) / 2 + "}";
      case 5 -> "{'type':'enum','name':'" + name + "','symbols':['A']}";
      case 6 ->
          "{'type':'record','name':'"
              + name
              + "','fields':[{'name':'a','type':"
              + type(depth - 1, name)
              + "},{'name':'b','type':"
              + type(depth - 1, name)
              + "}]}";
      case 7 -> "'" + enclosing + "'";
      default -> "'" + SIMPLE.get(random.nextInt(SIMPLE.size())) + "'";
    };
  }

  @Test
  @Timeout(300)
  void anyBytesUnderAnySchemaAreReadOrRefused() {
    byte[] event = EventCodec.INSTANCE.encode(Values.EVENT);
    int read = 0;
    int refused = 0;
    for (int round = 0; round < Integer.getInteger("coppice.fuzz", 300); round++) {
      String extra = "{'name':'extra','type':" + type(4, "null") + "}";
      Schema writer = Values.eventSchema(fields -> fields.insert(0, Values.json(extra)));
      WriterSchema<NetworkEvent> reader = WriterSchema.of(EventCodec.INSTANCE, writer, true);
      for (int i = 0; i < 100; i++) {
        byte[] bytes = new byte[random.nextInt(6) + event.length];
        System.arraycopy(event, 0, bytes, bytes.length - event.length, event.length);
        try {
          NetworkEvent decoded =
              reader.read(
                  i < 20 ? bytes : Mutations.of(bytes, random), 0, RulesVersion.of(1 + i % 2));
          assertThat(EventCodec.INSTANCE.decode(EventCodec.INSTANCE.encode(decoded), 0))
              .isEqualTo(decoded);
          read++;
        } catch (Refusal refusal) {
          assertThat(refusal.getMessage()).isNotBlank();
          refused++;
        }
      }
    }
    assertThat(read).isPositive();
    assertThat(refused).isPositive();
  }
}
