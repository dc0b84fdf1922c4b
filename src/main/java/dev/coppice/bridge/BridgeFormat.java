package dev.coppice.bridge;

import dev.coppice.bridge.feed.RowChange;
import dev.coppice.bridge.tree.Exclusion;
import dev.coppice.bridge.tree.RootChoice;
import dev.coppice.bridge.tree.Row;
import dev.coppice.config.SetupException;
import dev.coppice.network.model.Node;
import dev.coppice.wire.avro.AvroInput;
import dev.coppice.wire.avro.AvroOutput;
import dev.coppice.wire.avro.NodeCodec;

/**
 * The bytes of the bridge's repartition topic and stores: a tag, then fields in Avro's encoding. A
 * change of a layout takes a new tag, so that old bytes stay readable.
 */
final class BridgeFormat {
  private static final int ROW = 1;
  private static final int DELETE = 2;
  private static final int TRUNCATE = 3;
  private static final int ANSWER = 4;
  private static final int NETWORK = 5;

  private BridgeFormat() {}

  static byte[] row(Row row) {
    AvroOutput out = tagged(ROW);
    out.text(row.key());
    out.text(row.networkId());
    Node node = row.node();
    out.branch(node);
    if (node != null) {
      NodeCodec.write(node, out);
    }
    Row.Fault fault = row.fault();
    out.branch(fault);
    if (fault != null) {
      out.text(fault.reason().name());
      out.text(fault.message());
    }
    out.number(row.arrival());
    out.number(row.captured());
    return out.toArray();
  }

  static byte[] delete(String key) {
    AvroOutput out = tagged(DELETE);
    out.text(key);
    return out.toArray();
  }

  static byte[] truncate(long captured) {
    AvroOutput out = tagged(TRUNCATE);
    out.number(captured);
    return out.toArray();
  }

  static byte[] answer(Answer answer) {
    AvroOutput out = tagged(ANSWER);
    out.text(answer.networkId());
    out.optionalText(answer.eventId());
    out.number(answer.version());
    out.number(answer.timestamp());
    out.optionalText(answer.rejection());
    out.optionalNumber(answer.nodeLimit());
    return out.toArray();
  }

  static byte[] network(NetworkSync.Saved saved) {
    AvroOutput out = tagged(NETWORK);
    out.text(saved.networkId());
    out.number(saved.version());
    out.optionalText(saved.unanswered());
    out.flag(saved.behind());
    out.optionalText(saved.roots().root());
    out.optionalText(saved.roots().displaced());
    return out.toArray();
  }

  /** A {@link RowChange}, an {@link Answer} or a {@link NetworkSync.Saved}. */
  static Object read(byte[] bytes) {
    AvroInput in = new AvroInput(bytes, 0);
    int tag = in.readInt();
    return switch (tag) {
      case ROW -> new RowChange.Put(readRow(in));
      case DELETE -> new RowChange.Delete(in.readString());
      case TRUNCATE -> new RowChange.Truncate(in.readLong());
      case ANSWER ->
          new Answer(
              in.readString(),
              in.optionalText(),
              in.readLong(),
              in.readLong(),
              in.optionalText(),
              in.optionalLong());
      case NETWORK ->
          new NetworkSync.Saved(
              in.readString(),
              in.readLong(),
              in.optionalText(),
              in.readBoolean(),
              new RootChoice(in.optionalText(), in.optionalText()));
      default ->
          throw new SetupException(
              "The bridge's state has a record of the unknown kind "
                  + tag
                  + ". Use the release that wrote it, or a later one.");
    };
  }

  private static Row readRow(AvroInput in) {
    return new Row(
        in.readString(),
        in.readString(),
        in.present() ? NodeCodec.read(in) : null,
        in.present() ? new Row.Fault(Exclusion.valueOf(in.readString()), in.readString()) : null,
        in.readLong(),
        in.readLong());
  }

  private static AvroOutput tagged(int tag) {
    AvroOutput out = new AvroOutput();
    out.number(tag);
    return out;
  }
}
