package dev.coppice.wire.avro;

import dev.coppice.network.Pin;
import dev.coppice.network.model.Node;

/**
 * A node in Avro's encodings, as snapshots and the bridge's stores hold it. The bytes are a stored
 * format.
 */
public final class NodeCodec {
  private NodeCodec() {}

  public static void write(Node node, AvroOutput out) {
    out.text(node.id());
    out.optionalText(node.parentId());
    out.number(node.profit());
    out.number(node.cost());
    out.number(node.pin().code());
    out.optionalText(node.label());
    out.optionalDouble(node.x());
    out.optionalDouble(node.y());
  }

  public static Node read(AvroInput in) {
    return new Node(
        in.readString(),
        in.optionalText(),
        in.readLong(),
        in.readLong(),
        Pin.of((byte) in.readInt()),
        in.optionalText(),
        in.optionalDouble(),
        in.optionalDouble());
  }
}
