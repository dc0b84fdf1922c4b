package dev.coppice.streams.task;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.config.SetupException;
import dev.coppice.config.Topics;
import dev.coppice.network.Objective;
import dev.coppice.network.Pin;
import dev.coppice.network.model.NetworkHead;
import dev.coppice.network.model.Node;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import org.apache.kafka.common.utils.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * The keys and values of the stores, as docs/formats.md sets them out. Values start with their
 * format.
 */
@SuppressWarnings("ByteBufferBackingArray") // Every buffer here comes from start().
public final class StoreFormat {
  /** The last record of the partition that has been settled, and the latest time of any so far. */
  record Progress(long offset, long timestamp) {
    static final Progress START = new Progress(-1, -1);
  }

  /** A network's head, with the number of entries that it should have in the store of nodes. */
  record Sized(NetworkHead head, int nodes) {}

  /** In the store of networks. No network id has a slash. */
  static final Bytes PROGRESS_KEY = key("/progress");

  static final String NOTE_PREFIX = "/";

  private static final byte FORMAT = 1;
  private static final int HASH_BYTES = 32;
  private static final int HAS_PARENT = 1;
  private static final int HAS_LABEL = 2;
  private static final int HAS_X = 4;
  private static final int HAS_Y = 8;

  private StoreFormat() {}

  static Bytes key(String text) {
    return Bytes.wrap(text.getBytes(UTF_8));
  }

  public static Bytes nodeKey(String networkId, String nodeId) {
    return key(Topics.planKey(networkId, nodeId));
  }

  static Bytes partKey(long offset) {
    return Bytes.wrap(ByteBuffer.allocate(Long.BYTES).putLong(offset).array());
  }

  static long partOffset(byte[] key) {
    return ByteBuffer.wrap(key).getLong();
  }

  static byte[] encode(Progress progress) {
    return start(2 * Long.BYTES).putLong(progress.offset()).putLong(progress.timestamp()).array();
  }

  static byte[] encodeCount(long count) {
    return start(Long.BYTES).putLong(count).array();
  }

  static long decodeCount(byte[] value) {
    return open(value).getLong();
  }

  static Progress decodeProgress(byte[] value) {
    ByteBuffer in = open(value);
    return new Progress(in.getLong(), in.getLong());
  }

  static byte[] encode(Sized sized) {
    NetworkHead head = sized.head();
    String rate = head.objective().rate();
    byte[] rateBytes = rate == null ? new byte[0] : rate.getBytes(UTF_8);
    return start(Long.BYTES + Integer.BYTES + HASH_BYTES + rateBytes.length)
        .putLong(head.version())
        .putInt(sized.nodes())
        .put(HexFormat.of().parseHex(head.historyHash()))
        .put(rateBytes)
        .array();
  }

  static Sized decodeHead(String networkId, byte[] value) {
    ByteBuffer in = open(value);
    long version = in.getLong();
    int nodes = in.getInt();
    byte[] hash = new byte[HASH_BYTES];
    in.get(hash);
    Objective objective =
        in.hasRemaining() ? Objective.hurdle(UTF_8.decode(in).toString()) : Objective.MAX_RATIO;
    return new Sized(
        new NetworkHead(networkId, version, objective, HexFormat.of().formatHex(hash)), nodes);
  }

  static byte[] encode(Node node) {
    byte[] parent = utf8(node.parentId());
    byte[] label = utf8(node.label());
    int fields =
        (parent == null ? 0 : HAS_PARENT)
            | (label == null ? 0 : HAS_LABEL)
            | (node.x() == null ? 0 : HAS_X)
            | (node.y() == null ? 0 : HAS_Y);
    ByteBuffer out =
        start(
            2
                + 2 * Long.BYTES
                + length(parent)
                + length(label)
                + Double.BYTES * Integer.bitCount(fields & (HAS_X | HAS_Y)));
    out.put((byte) fields).put(node.pin().code()).putLong(node.profit()).putLong(node.cost());
    putText(out, parent);
    putText(out, label);
    if (node.x() != null) {
      out.putDouble(node.x());
    }
    if (node.y() != null) {
      out.putDouble(node.y());
    }
    return out.array();
  }

  static Node decodeNode(String nodeId, byte[] value) {
    ByteBuffer in = open(value);
    int fields = in.get();
    Pin pin = Pin.of(in.get());
    long profit = in.getLong();
    long cost = in.getLong();
    return new Node(
        nodeId,
        (fields & HAS_PARENT) == 0 ? null : getText(in, value),
        profit,
        cost,
        pin,
        (fields & HAS_LABEL) == 0 ? null : getText(in, value),
        (fields & HAS_X) == 0 ? null : in.getDouble(),
        (fields & HAS_Y) == 0 ? null : in.getDouble());
  }

  private static ByteBuffer start(int bytes) {
    return ByteBuffer.allocate(1 + bytes).put(FORMAT);
  }

  private static ByteBuffer open(byte[] value) {
    ByteBuffer in = ByteBuffer.wrap(value);
    SetupException.checkFormat("A state store entry", in.get(), FORMAT);
    return in;
  }

  private static byte @Nullable [] utf8(@Nullable String text) {
    return text == null ? null : text.getBytes(UTF_8);
  }

  private static int length(byte @Nullable [] text) {
    return text == null ? 0 : Short.BYTES + text.length;
  }

  private static void putText(ByteBuffer out, byte @Nullable [] text) {
    if (text != null) {
      out.putShort((short) text.length).put(text);
    }
  }

  private static String getText(ByteBuffer in, byte[] value) {
    int length = in.getShort();
    in.position(in.position() + length);
    return new String(value, in.position() - length, length, UTF_8);
  }
}
