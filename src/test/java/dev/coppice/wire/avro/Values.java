package dev.coppice.wire.avro;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.coppice.network.Change;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Objective;
import dev.coppice.network.Pin;
import dev.coppice.network.Recommendation;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.function.Consumer;
import org.apache.avro.Schema;

/** Values with every field set, and variants of the event schema. */
public final class Values {
  public static final NetworkEvent EVENT =
      new NetworkEvent(
          "nörth",
          "e",
          3L,
          Objective.hurdle("0.1"),
          true,
          1,
          2,
          List.of(
              Change.upsert("a")
                  .withParent("b")
                  .withProfit("1")
                  .withCost("2")
                  .withPin(Pin.FORBIDDEN)
                  .withLabel("😀")
                  .withPosition(1.5, -2),
              Change.remove("c")),
          "app",
          4L);

  private Values() {}

  static Recommendation recommendation(
      List<String> added, List<String> removed, List<String> nodes) {
    return new Recommendation(
        "n",
        1,
        "e",
        2,
        3,
        4,
        Objective.MAX_RATIO,
        "5",
        "6",
        0.5,
        7,
        8,
        added,
        removed,
        nodes,
        1,
        1,
        "hash",
        2);
  }

  /** The event schema with its list of fields edited. */
  static Schema eventSchema(Consumer<ArrayNode> edit) {
    ObjectNode schema = json(EventCodec.INSTANCE.schemaText);
    edit.accept((ArrayNode) schema.get("fields"));
    return new Schema.Parser().parse(schema.toString());
  }

  public static ObjectNode json(String text) {
    try {
      return (ObjectNode)
          new ObjectMapper().readTree(text.startsWith("{'") ? text.replace('\'', '"') : text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
